using System.Security.Cryptography;
using System.Text;
using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>The output of each input of a batch. No two share one, and none is an input.</summary>
internal sealed class BatchPlan
{
    private readonly List<BatchItem> _items = [];
    private readonly List<string> _unreadable = [];
    private readonly FileKinds _kinds;
    private readonly string? _extension;

    /// <param name="sources">Files, folders and patterns.</param>
    /// <param name="folder">Where the outputs go. They keep the paths that they have within a folder of inputs.</param>
    /// <param name="kinds">Which files of a folder are inputs.</param>
    /// <param name="extension">The extension of all outputs, or null for each input's own.</param>
    /// <param name="sideFiles">The files that options name. They are neither restored nor replaced.</param>
    /// <exception cref="InvalidInputException">There is no input, or an output would destroy a file.</exception>
    public BatchPlan(string[] sources, string folder, FileKinds kinds, string? extension, string[] sideFiles)
    {
        (Folder, _kinds, _extension) = (folder, kinds, extension);
        var places = new RealPaths();
        string place = places.Of(folder);
        string[] leftOut = [.. sideFiles.Select(places.Of)];
        foreach (string source in sources)
        {
            Add(source, path => places.Of(path) != place, file => leftOut is [] || !leftOut.Contains(places.Of(file)));
        }

        if (_items.Count == 0)
        {
            throw new InvalidInputException(_unreadable.FirstOrDefault() ??
                $"{sources[0]}: There is no file to restore here. Names must end in {string.Join(' ', kinds.Inputs)}.");
        }

        // Only paths whose keys meet are compared, so that the places of a long batch are never all in memory.
        HashSet<int> outputs = new(_items.Count), shared = [];
        shared.UnionWith(_items.Select(item => places.KeyOf(item.Output)).Where(key => !outputs.Add(key)));
        RequireSeparateOutputs(places, shared);
        string[] threatened =
            [.. _items.Select(item => item.File).Concat(sideFiles).Where(file => outputs.Contains(places.KeyOf(file)))];
        RequireKept(places, threatened);
    }

    public string Folder { get; }

    public IReadOnlyList<BatchItem> Items => _items;

    /// <summary>The message for each folder that could not be listed.</summary>
    public IReadOnlyList<string> Unreadable => _unreadable;

    /// <summary>How many files of folders are not inputs, by their names, and the first of them.</summary>
    public (int Count, string? First) PassedOver { get; private set; }

    /// <summary>A fingerprint of the inputs' names, in order.</summary>
    public string Digest() => Convert.ToHexString(
        SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', _items.Select(item => item.Source)))));

    private void Add(string source, Func<string, bool> enters, Func<string, bool> isWanted)
    {
        string word = source != "" ? InputListing.FileOf(source) : throw new InvalidInputException("A name is empty.");
        string arrayName = source[word.Length..];
        foreach (string path in InputListing.Expand(word))
        {
            if (!Directory.Exists(path))
            {
                Add(path, Path.GetFileName(path), isNamed: true);
                continue;
            }

            foreach (string file in InputListing.Below(path, enters, error => _unreadable.Add(error.Message)))
            {
                // The header of a pair is read with its other file.
                if (ArraySource.HasExtension(file, ".hdr") && new ArraySource(file).Pair() is not null)
                {
                    continue;
                }

                if (!_kinds.Takes(file))
                {
                    PassedOver = (PassedOver.Count + 1, PassedOver.First ?? file);
                }
                else if (isWanted(file))
                {
                    Add(file, Path.GetRelativePath(path, file), isNamed: false);
                }
            }
        }

        void Add(string file, string name, bool isNamed) =>
            _items.Add(new(file, arrayName, Path.Join(Folder, _kinds.OutputName(name, _extension)), isNamed));
    }

    /// <summary>Also drops a file that was named twice.</summary>
    private void RequireSeparateOutputs(RealPaths places, HashSet<int> keys)
    {
        var repeated = new HashSet<BatchItem>(ReferenceEqualityComparer.Instance);
        foreach (IGrouping<string, BatchItem> alike in _items
            .Where(item => keys.Count > 0 && keys.Contains(places.KeyOf(item.Output)))
            .GroupBy(item => places.Of(item.Output), RealPaths.Loosely))
        {
            foreach ((int index, BatchItem item) in alike.Index().Skip(1))
            {
                BatchItem? rival = alike.Take(index)
                    .FirstOrDefault(other => RealPaths.AreSame(places.Of(other.Output), places.Of(item.Output)));
                if (rival is null)
                {
                    continue;
                }

                repeated.Add(places.Of(rival.File) == places.Of(item.File) && rival.ArrayName == item.ArrayName
                    ? item
                    : throw new InvalidInputException(
                        $"{rival.Source} and {item.Source} would both be written to {item.Output}. " +
                        "Rename one, or give a folder that holds both, whose paths the outputs then keep."));
            }
        }

        _items.RemoveAll(repeated.Contains);
    }

    private void RequireKept(RealPaths places, string[] files)
    {
        ILookup<string, string> inputs = files.ToLookup(places.Of, RealPaths.Loosely);
        foreach (BatchItem item in files is [] ? [] : _items)
        {
            string place = places.Of(item.Output);
            if (inputs[place].FirstOrDefault(file => RealPaths.AreSame(places.Of(file), place)) is string input)
            {
                throw InputFiles.WouldReplace(input, "Name another folder as the output.");
            }
        }
    }
}

/// <summary>One file of a batch.</summary>
/// <param name="File">The input's file.</param>
/// <param name="ArrayName">The <c>:NAME</c> of the array in it, or nothing.</param>
/// <param name="Output">The result's file.</param>
/// <param name="IsNamed">Whether the user named it, and not just its folder.</param>
internal sealed record BatchItem(string File, string ArrayName, string Output, bool IsNamed)
{
    public string Source => File + ArrayName;
}
