using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>The files of one run. Each is checked before the work starts, and none is written until it ends.</summary>
internal sealed class Outputs
{
    private readonly List<string> _reserved = [];
    private readonly List<Action> _writes = [];

    public string ReserveArray(string path)
    {
        _ = ArrayFormats.ByExtension(path);
        return Reserve(path);
    }

    public string ReserveFigure(string path) => HasExtension(path, ".png") || HasExtension(path, ".svg")
        ? Reserve(path)
        : throw new InvalidInputException($"{path}: The name of a plot must end in .png or .svg.");

    public void Add(string path, NdArray array) => _writes.Add(() => ArrayFile.Write(path, array));

    public void Add(string path, Figure figure)
    {
        byte[] file = HasExtension(path, ".svg") ? figure.ToSvg() : figure.ToPng();
        _writes.Add(() => AtomicFile.Write(path, stream => stream.Write(file)));
    }

    public void Commit(CancellationToken cancellation)
    {
        lock (Interruption.Writing)
        {
            cancellation.ThrowIfCancellationRequested();
            _writes.ForEach(write => write());
        }
    }

    public static bool HasExtension(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private string Reserve(string path)
    {
        if (_reserved.Contains(Path.GetFullPath(path)))
        {
            throw new InvalidInputException($"{path}: Two outputs cannot share one file.");
        }

        AtomicFile.Probe(path);
        _reserved.Add(Path.GetFullPath(path));
        return path;
    }
}
