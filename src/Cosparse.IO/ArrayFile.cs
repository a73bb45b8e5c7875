using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Reads and writes arrays as NumPy, MAT, HDF5, NIfTI, cfl, Matrix Market, CSV and picture files.</summary>
public static class ArrayFile
{
    /// <summary>Reads an array with the values and the element type that its file holds.</summary>
    /// <param name="source">
    /// A path, or <c>FILE:NAME</c> for one of several arrays in a file, as in <c>scan.h5:/exchange/data</c>,
    /// <c>scan.mat:s.field</c> or <c>table.csv:column</c>. The format is known by the file's content.
    /// </param>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file is damaged, too large or in another format.</exception>
    /// <exception cref="InvalidInputException">The name is unknown, or is needed and missing.</exception>
    public static NdArray Read(string source) => Read(source, out _);

    /// <inheritdoc cref="Read(string)"/>
    /// <param name="source">A path, or <c>FILE:NAME</c>.</param>
    /// <param name="metadata">The colour profile, resolution and geometry, and any warnings.</param>
    public static NdArray Read(string source, out ArrayMetadata metadata)
    {
        ArgumentNullException.ThrowIfNull(source);
        using var reader = ArrayReader.Open(source);
        NdArray array = reader.Read();
        metadata = reader.Notes is [] ? reader.Metadata : reader.Metadata with { Notices = [.. reader.Notes] };
        return array;
    }

    /// <summary>Writes an array. An existing file is replaced at once when all is written, or not at all.</summary>
    /// <param name="path">The file, whose extension names the format.</param>
    /// <param name="array">The array. In formats that name their arrays, it is called <c>x</c>.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="InvalidInputException">The format is unknown or cannot hold this array.</exception>
    public static void Write(string path, NdArray array) => Write(path, array, ArrayMetadata.None);

    /// <inheritdoc cref="Write(string, NdArray)"/>
    /// <param name="path">The file, whose extension names the format.</param>
    /// <param name="array">The array.</param>
    /// <param name="metadata">What to keep with the values, as far as the format can.</param>
    public static void Write(string path, NdArray array, ArrayMetadata metadata)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(array);
        ArgumentNullException.ThrowIfNull(metadata);
        using var writer = new VolumeWriter(path, new SliceStack(new Shape()), metadata);
        writer.Add(array);
        writer.Commit();
    }
}
