using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>A file format. Its errors give the cause alone; <see cref="ArrayFile"/> adds the file's name.</summary>
internal interface IArrayFormat
{
    /// <summary>The name that formats with names give to the array that they write.</summary>
    const string ArrayName = "x";

    /// <summary>The extension that selects this format for writing, with its dot.</summary>
    string Extension { get; }

    /// <summary>Whether a file is of this format, by its first 128 bytes or as many as it has.</summary>
    bool Recognizes(ReadOnlySpan<byte> start);

    /// <summary>The numeric arrays in a seekable stream, which must stay open until they are read.</summary>
    IReadOnlyList<StoredArray> List(Stream stream);

    void Write(Stream stream, NdArray array);
}

/// <summary>An array that a file holds, not yet read. Its name is null in formats that have no names.</summary>
internal sealed record StoredArray(string? Name, Func<NdArray> Read);
