using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>A file format. Its errors give the cause alone; the reader and the writer add the file's name.</summary>
internal interface IArrayFormat
{
    /// <summary>The name that formats with names give to the array that they write.</summary>
    const string ArrayName = "x";

    /// <summary>The extension that selects this format for writing, with its dot.</summary>
    string Extension { get; }

    /// <summary>Other extensions under which a folder's files are taken for this format.</summary>
    string[] OtherExtensions => [];

    FormatTraits Traits => FormatTraits.None;

    /// <summary>Whether a resolution would be left out as out of range, in a format that stores one.</summary>
    bool DropsResolution(ArrayMetadata metadata) => false;

    /// <summary>Whether a file is of this format, by its first few thousand bytes or as many as it has.</summary>
    bool Recognizes(ReadOnlySpan<byte> start);

    /// <summary>The numeric arrays in a seekable stream, which must stay open until they are read.</summary>
    IReadOnlyList<StoredArray> List(Stream stream);

    void Write(Stream stream, NdArray array, ArrayMetadata metadata);
}

/// <summary>A format that finds an array by its name sooner than it lists them all.</summary>
internal interface ISearchedFormat : IArrayFormat
{
    StoredArray? Find(Stream stream, string name);
}

/// <summary>A format that may keep its header and its values in two files.</summary>
internal interface IPairedFormat : IArrayFormat
{
    StoredArray Open(Stream header, Stream values);
}

/// <summary>A format in which a file may name others that hold more of its array.</summary>
internal interface IMultiFileFormat : IArrayFormat
{
    /// <param name="stream">The file.</param>
    /// <param name="beside">
    /// Opens a file in its folder, to stay open as it does. It gives the same stream for its own name, and null if
    /// there is no such file.
    /// </param>
    IReadOnlyList<StoredArray> List(Stream stream, Func<string, Stream?> beside);

    IReadOnlyList<StoredArray> IArrayFormat.List(Stream stream) => List(stream, _ => null);
}

/// <summary>A format whose files hold many things by name, and not only numbers.</summary>
internal interface IContainerFormat : IArrayFormat
{
    /// <summary>The names of all that a file holds, be it numbers, text or anything else.</summary>
    IReadOnlyList<string> NamesIn(Stream stream);
}

/// <summary>A format in which an array can join others that stay as they are stored.</summary>
internal interface IMergingFormat : IContainerFormat
{
    /// <summary>Whether the file is in the version that is written.</summary>
    bool CanMerge(Stream old) => true;

    /// <summary>Writes all of an old file but its <see cref="IArrayFormat.ArrayName"/>, and a new file's.</summary>
    void Merge(Stream old, Stream added, Stream merged);
}

/// <summary>A format that can be written slice by slice.</summary>
internal interface ISliceFormat : IArrayFormat
{
    /// <summary>
    /// Whether the file runs through the last axes most slowly, so that slices are stacked along them.
    /// </summary>
    bool IsColumnMajor { get; }

    /// <summary>Starts an array of this shape, whose values are like those of the sample.</summary>
    SliceSink Begin(Stream stream, Shape shape, NdArray sample, ArrayMetadata metadata);

    void IArrayFormat.Write(Stream stream, NdArray array, ArrayMetadata metadata)
    {
        SliceSink sink = Begin(stream, array.Shape, array, metadata);
        sink.Append(array);
        sink.End?.Invoke();
    }
}

/// <summary>Takes the slices of an array in the file's order, one or several at a time.</summary>
internal sealed record SliceSink(Action<NdArray> Append, Action? End = null);

/// <summary>An array that a file holds, not yet read. Its name is null in formats that have no names.</summary>
internal sealed record StoredArray(string? Name, Func<NdArray> Read)
{
    /// <summary>An array of which any part can be read alone.</summary>
    public StoredArray(string? name, Shape shape, Func<Box, NdArray> readPart)
        : this(name, () => readPart(Box.Whole(shape))) => (Shape, ReadPart) = (shape, readPart);

    public Shape? Shape { get; }

    public Func<Box, NdArray>? ReadPart { get; }

    public ArrayMetadata Metadata { get; init; } = ArrayMetadata.None;

    /// <summary>Whether the first of several arrays is read, with a note, when none is named.</summary>
    public bool IsDefault { get; init; }

    /// <summary>What was assumed or left out, in sentences for the user. Reading may add to them.</summary>
    public IReadOnlyList<Notice> Notes { get; init; } = [];
}
