using System.Buffers.Binary;
using System.IO.Compression;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>MATLAB's level 5 file, as <c>save -v6</c> and <c>save -v7</c> write it: a header, then variables.</summary>
internal sealed class MatFormat : IArrayFormat
{
    private const int HeaderLength = 128;
    private const int TagLength = 8;
    private const string Remedy = "Save it again in MATLAB or Octave with save('-v7', ...).";

    public string Extension => ".mat";

    public bool Recognizes(ReadOnlySpan<byte> start) =>
        start.StartsWith("MATLAB"u8) || VersionOf(start) != 0 || IsVersion4(start);

    public IReadOnlyList<StoredArray> List(Stream stream)
    {
        bool isBigEndian = ReadHeader(stream);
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

    public void Write(Stream stream, NdArray array, ArrayMetadata metadata)
    {
        byte[] header = new byte[HeaderLength];
        header.AsSpan(0, 116).Fill((byte)' ');
        "MATLAB 5.0 MAT-file, written by Cosparse"u8.CopyTo(header);
        "\0\x01IM"u8.CopyTo(header.AsSpan(124));
        stream.Write(header);
        MatWriter.Write(stream, IArrayFormat.ArrayName, array);
    }

    /// <summary>Refuses the other versions, and returns whether the file is big-endian.</summary>
    private static bool ReadHeader(Stream stream)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        header = header[..stream.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false)];
        return VersionOf(header) switch
        {
            1 => header[^2] == 'M',
            2 => throw new InvalidDataException($"MAT version 7.3 is not supported. {Remedy}"),
            _ when IsVersion4(header) => throw new InvalidDataException($"MAT version 4 is not supported. {Remedy}"),
            _ => throw new InvalidDataException("The MAT header is truncated or damaged."),
        };
    }

    /// <summary>1 for level 5, 2 for version 7.3, and 0 for anything else.</summary>
    private static int VersionOf(ReadOnlySpan<byte> header) => header.Length < HeaderLength ? 0 : header switch
    {
        [.., 0, (1 or 2) and byte version, (byte)'I', (byte)'M'] => version,
        [.., (1 or 2) and byte version, 0, (byte)'M', (byte)'I'] => version,
        _ => 0,
    };

    /// <summary>Version 4 has no signature, only a type code, two sizes, a flag and a name's length.</summary>
    private static bool IsVersion4(ReadOnlySpan<byte> start) => start.Length >= 20 && (
        (BinaryPrimitives.ReadUInt32LittleEndian(start) <= 52 && start[12..20] is [<= 1, 0, 0, 0, > 1, 0, 0, 0])
        || (BinaryPrimitives.ReadUInt32BigEndian(start) is >= 1000 and <= 1052
            && start[12..20] is [0, 0, 0, <= 1, 0, 0, 0, > 1]));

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
