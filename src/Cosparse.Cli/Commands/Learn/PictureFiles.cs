using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Cli;

/// <summary>The pictures that some files and folders hold, read one at a time.</summary>
internal sealed class PictureFiles
{
    private const int MostNamed = 5;

    private readonly IReadOnlyList<string> _sources;
    private readonly List<string> _files = [];
    private readonly List<string> _skipped = [];

    /// <summary>Lists the files. A folder stands for all below it that is not hidden, in order of name.</summary>
    /// <exception cref="IOException">A source is missing, or is a folder that cannot be listed.</exception>
    public PictureFiles(IReadOnlyList<string> sources)
    {
        _sources = sources;
        foreach (string source in sources)
        {
            if (Directory.Exists(source))
            {
                _files.AddRange(InputListing.Below(source, enters: _ => true, unreadable: error => throw error));
            }
            else
            {
                _ = source != "" ? ArraySource.Locate(source) : throw new InvalidInputException("A name is empty.");
                _files.Add(source);
            }
        }
    }

    /// <summary>What the last reading passed over, and why.</summary>
    public IEnumerable<Notice> Warnings =>
    [
        .. _skipped.Take(MostNamed).Select(cause => new Notice("file-skipped", $"Skipped {cause}")),
        .. _skipped.Count > MostNamed
            ? [new("more-warnings", $"Skipped {_skipped.Count - MostNamed} more files.")]
            : (Notice[])[],
    ];

    /// <summary>Each picture, with its file. Other files are passed over.</summary>
    /// <exception cref="InvalidInputException">None of the files is a picture.</exception>
    public IEnumerable<(string File, NdArray Picture)> Read(Invocation invocation)
    {
        _skipped.Clear();
        foreach ((int index, string file) in _files.Index())
        {
            invocation.Cancellation.ThrowIfCancellationRequested();
            invocation.Progress?.Report(
                new SolverProgress($"reading {index + 1} of {_files.Count} files", 0, (double)index / _files.Count));
            if (TryRead(file, name => Input.Read(name).As(TrainingPicture.Require)) is { } picture)
            {
                yield return (file, picture);
            }
        }

        if (_skipped.Count == _files.Count)
        {
            throw new InvalidInputException(_files.Count == 1 && _files[0] == _sources[0]
                ? _skipped[0]
                : $"{_sources[0]}{(_sources.Count > 1 ? " and the rest" : "")}: There is no usable picture. " +
                    (_skipped.FirstOrDefault() ?? "There are no files."));
        }
    }

    /// <summary>
    /// The files as scenes. Each stack is one, and so are the single pictures of each folder, in order of name.
    /// </summary>
    public IEnumerable<IEnumerable<NdArray>> Scenes(Invocation invocation)
    {
        _skipped.Clear();
        foreach (IGrouping<string?, string> folder in _files.GroupBy(Path.GetDirectoryName))
        {
            List<NdArray> singles = [];
            foreach (string file in folder)
            {
                invocation.Cancellation.ThrowIfCancellationRequested();
                NdArray[] pages = TryRead(file, FirstPages) ?? [];
                if (pages.Length > 1)
                {
                    yield return pages;
                }

                singles.AddRange(pages.Length == 1 && singles.Count < RepeatedExamples.MostExposures ? pages : []);
            }

            if (singles.Count > 0)
            {
                yield return singles;
            }
        }
    }

    private static NdArray[] FirstPages(string file)
    {
        using var pages = PageFile.Open(file);
        return [.. Enumerable.Range(0, Math.Min(pages.Count, RepeatedExamples.MostExposures)).Select(pages.Read)];
    }

    private T? TryRead<T>(string file, Func<string, T> read)
        where T : class
    {
        try
        {
            // Among pictures, a table of numbers holds labels or notes. A pipe or a device has no length, and opening
            // one that was merely found could wait for ever.
            string? cause = _sources.Contains(file) ? null
                : new FileInfo(file).Length == 0 ? "The file is empty."
                : ArrayFormats.Find(file) is TableFormat ? "The file is text, not a picture."
                : null;
            return cause is null
                ? read(file)
                : throw new InvalidDataException($"{file}: {cause}");
        }
        catch (Exception error) when (error is InvalidDataException or InvalidInputException or IOException)
        {
            _skipped.Add(Remedies.MessageOf(error));
            return null;
        }
    }
}
