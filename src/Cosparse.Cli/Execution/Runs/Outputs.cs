using System.Text;
using Cosparse.Experiments;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;
using static Cosparse.IO.ArraySource;

namespace Cosparse.Cli;

/// <summary>The files of one run. Each is checked before the work starts, and none is written until it ends.</summary>
internal sealed class Outputs
{
    private readonly List<string> _reserved = [];
    private readonly List<string> _joined = [];
    private readonly List<Notice> _warnings = [];
    private readonly List<Action> _writes = [];
    private readonly List<string> _spent = [];

    /// <summary>The file for the outcome's figure, if it is to be drawn.</summary>
    public string? Plot { get; private set; }

    /// <summary>In a batch, the one file that may be written, since any other would be every input's.</summary>
    public string? Only { get; init; }

    /// <summary>Whether another process will write them, in places that this one may not see.</summary>
    public bool AreAnothers { get; init; }

    /// <summary>The files that must not be lost. A batch has none here, since its plan has seen to them.</summary>
    public InputFiles? Inputs { get; init; }

    public string ReserveArray(string path)
    {
        _ = ArrayFormats.ByExtension(path);
        if (Inputs?.AdmitArray(path) == true)
        {
            _joined.Add(path);
        }

        return Reserve(path);
    }

    public string ReserveFigure(string path)
    {
        Inputs?.AdmitPlot(path);
        return HasExtension(path, ".png") || HasExtension(path, ".svg")
            ? Reserve(path)
            : throw new InvalidInputException($"{path}: The name of a plot must end in .png or .svg.");
    }

    /// <summary>Names the <see cref="Plot"/>. The first name holds, so a default yields to the user's.</summary>
    public string ReservePlot(string path) => Plot ??= ReserveFigure(path);

    /// <param name="path">The table.</param>
    /// <param name="carriesInput">Whether it will hold all that the input does, and so may replace it.</param>
    public string ReserveTable(string path, bool carriesInput = false) => HasExtension(path, ".csv")
        ? ReserveWhole(path, carriesInput)
        : throw new InvalidInputException($"{path}: The name of a table must end in .csv.");

    public string ReserveModel(string path) => HasExtension(path, ".npz")
        ? ReserveWhole(path)
        : throw new InvalidInputException($"{path}: The name of a model must end in .npz.");

    /// <summary>Checks a place for a file that the command writes itself while it works.</summary>
    public string ReserveWorkingFile(string path) => ReserveWhole(path);

    public void Add(string path, PictureModel model) => _writes.Add(() => model.Save(path));

    public void Add(string path, NdArray array) => Add(path, array, ArrayMetadata.None);

    /// <summary>Takes over a volume that has all its slices.</summary>
    public void Add(VolumeWriter volume) => _writes.Add(() =>
    {
        using (volume)
        {
            Commit(volume);
        }
    });

    public void Add(string path, Figure figure) =>
        Add(path, HasExtension(path, ".svg") ? figure.ToSvg() : figure.ToPng());

    public void Add(string path, NdArray array, ArrayMetadata metadata) => _writes.Add(() =>
    {
        using var writer = new VolumeWriter(path, 1, metadata);
        writer.Add(array);
        Commit(writer);
    });

    public void Add(string path, Table table) => Add(path, Encoding.UTF8.GetBytes(Tables.ToCsv(table)));

    /// <summary>Takes a step that replaces a reserved file atomically.</summary>
    public void Add(Action write) => _writes.Add(write);

    /// <summary>Deletes a working file, but only once every output is written.</summary>
    public void RemoveAfterwards(string path) => _spent.Add(path);

    /// <summary>Writes all, and returns the outcome with the warnings of that.</summary>
    public Outcome Commit(Outcome outcome, CancellationToken cancellation)
    {
        Interruption.Postpone(() =>
        {
            cancellation.ThrowIfCancellationRequested();
            _writes.ForEach(write => write());
            _spent.ForEach(File.Delete);
        });
        return outcome with { Warnings = [.. outcome.Warnings, .. _warnings] };
    }

    public static string CreateFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            return folder;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{folder}: The folder cannot be made: {FileFailure.CauseOf(error)}.", error);
        }
    }

    private void Add(string path, byte[] file) => Add(() => AtomicFile.Write(path, stream => stream.Write(file)));

    private void Commit(VolumeWriter writer)
    {
        if (_joined.Contains(writer.Target))
        {
            writer.KeepOthers();
        }

        writer.Commit();
        _warnings.AddRange(writer.Warning is { } warning ? [warning] : []);
    }

    private string ReserveWhole(string path, bool carriesInput = false)
    {
        Inputs?.Admit(path, carriesInput);
        return Reserve(path);
    }

    private string Reserve(string path)
    {
        if (Only is not null && path != Only)
        {
            throw new InvalidInputException($"{path}: Many inputs cannot share this output.");
        }

        if (_reserved.Exists(other => new RealPaths().AreOne(other, path)))
        {
            throw new InvalidInputException($"{path}: Two outputs cannot share one file.");
        }

        if (!AreAnothers)
        {
            AtomicFile.Probe(path);
        }

        _reserved.Add(path);
        return path;
    }
}
