using System.IO.Compression;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// MATLAB's files. Level 5, which <c>save -v6</c> and <c>save -v7</c> write, is a header and then variables; the
/// versions before and after it have readers of their own.
/// </summary>
internal sealed class MatFormat : IArrayFormat
{
    private const int HeaderLength = 128;
    private const int TagLength = 8;

    /// <summary>MATLAB's users stack pictures along the last axes.</summary>
    private static readonly ArrayMetadata Stacked = new() { StacksLast = true };

    public string Extension => ".mat";

    public bool Recognizes(ReadOnlySpan<byte> start) =>
        start.StartsWith("MATLAB"u8) || VersionOf(start) != 0 || Mat4Format.Starts(start);

    public IReadOnlyList<StoredArray> List(Stream stream)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        header = header[..stream.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false)];
        stream.Position = 0;
        List<StoredArray> arrays = (Mat4Format.Starts(header) ? 4 : VersionOf(header)) switch
        {
            1 => ListLevel5(stream, isBigEndian: header[^2] == 'M'),
            2 => Mat73Format.List(stream),
            4 => Mat4Format.List(stream),
            _ => throw new InvalidDataException("The MAT header is truncated or damaged."),
        };
        return arrays.ConvertAll(array => array with { Metadata = Stacked });
    }

    public void Write(Stream stream, NdArray array, ArrayMetadata metadata)
    {
        byte[] header = new byte[HeaderLength];
        header.AsSpan(0, 116).Fill((byte)' ');
        "MATLAB 5.0 MAT-file, written by Cosparse"u8.CopyTo(header);
        "\0\x01IM"u8.CopyTo(header.AsSpan(124));
        stream.Write(header);
        MatWriter.Write(stream, IArrayFormat.ArrayName, array);
    }

    private static List<StoredArray> ListLevel5(Stream stream, bool isBigEndian)
    {
        List<StoredArray> arrays = [];
        for (long next = HeaderLength; next < stream.Length;)
        {
            long start = next;
            string? name = Visit(stream, start, isBigEndian, variable => variable.NumericName, out next);
            if (name is not null)
            {
                arrays.Add(new(name, () => Visit(stream, start, isBigEndian, variable => variable.Read(), out _)));
            }
        }

        return arrays;
    }

    /// <summary>1 for level 5, 2 for version 7.3, and 0 for anything else.</summary>
    private static int VersionOf(ReadOnlySpan<byte> header) => header.Length < HeaderLength ? 0 : header switch
    {
        [.., 0, (1 or 2) and byte version, (byte)'I', (byte)'M'] => version,
        [.., (1 or 2) and byte version, 0, (byte)'M', (byte)'I'] => version,
        _ => 0,
    };

    /// <summary>Opens the variable at an offset. Listing inflates no more of it than its name.</summary>
    private static T Visit<T>(Stream stream, long start, bool isBigEndian, Func<MatVariable, T> use, out long end)
    {
        stream.Position = start;
        var file = new MatElementReader(stream, stream.Length - start, isBigEndian);
        (MatType type, long length) = file.ReadTag();
        end = start + TagLength + length;
        if (type != MatType.Compressed)
        {
            return use(new MatVariable(file.Enter(type, length)));
        }

        using var inflated = new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true);
        var contents = new MatElementReader(inflated, FileLimits.Inflated(length), isBigEndian);
        (type, length) = contents.ReadTag();
        return use(new MatVariable(contents.Enter(type, length)));
    }
}
