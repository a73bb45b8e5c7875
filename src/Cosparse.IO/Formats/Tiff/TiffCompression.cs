using System.IO.Compression;

namespace Cosparse.IO;

/// <summary>One of TIFF's compressions of plain bytes, which serve samples of any type.</summary>
/// <param name="MaxRatio">The most bytes that one compressed byte can stand for.</param>
/// <param name="Expand">Fills the target as far as the source reaches, and returns how far that is.</param>
internal sealed record TiffCompression(int MaxRatio, TiffCompression.Expansion Expand)
{
    public static readonly TiffCompression None = new(1, Copy);

    private static readonly TiffCompression Lzw = new(2731, ExpandLzw);
    private static readonly TiffCompression Deflate = new(1032, Inflate);
    private static readonly TiffCompression PackBits = new(64, ExpandRuns);

    public delegate int Expansion(byte[] source, Span<byte> target);

    /// <summary>The compression with this code; null for fax and JPEG, which code pictures and not bytes.</summary>
    public static TiffCompression? Of(long code) => code switch
    {
        1 => None,
        5 => Lzw,
        8 or 32946 => Deflate,
        32773 => PackBits,
        2 or 3 or 4 or 7 => null,
        _ => throw new InvalidDataException(
            $"The TIFF's compression ({NameOf(code)}) is not supported. Save it with Deflate, LZW or none."),
    };

    private static string NameOf(long code) => code switch
    {
        6 => "old-style JPEG",
        33003 or 33005 or 34712 => "JPEG 2000",
        34925 => "LZMA",
        50000 => "Zstandard",
        50001 => "WebP",
        _ => $"number {code}",
    };

    private static int Copy(byte[] source, Span<byte> target)
    {
        int length = Math.Min(source.Length, target.Length);
        source.AsSpan(0, length).CopyTo(target);
        return length;
    }

    private static int Inflate(byte[] source, Span<byte> target)
    {
        using var inflated = new ZLibStream(new MemoryStream(source), CompressionMode.Decompress);
        int length = inflated.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);

        // Reading on reaches the checksum.
        _ = inflated.ReadByte();
        return length;
    }

    private static int ExpandRuns(byte[] source, Span<byte> target)
    {
        int length = 0;
        for (int next = 0; next + 1 < source.Length && length < target.Length;)
        {
            int code = (sbyte)source[next++], run = Math.Min(Math.Abs(code) + 1, target.Length - length);
            if (code >= 0)
            {
                run = Math.Min(run, source.Length - next);
                source.AsSpan(next, run).CopyTo(target[length..]);
                (next, length) = (next + run, length + run);
            }
            else if (code != sbyte.MinValue)
            {
                target.Slice(length, run).Fill(source[next++]);
                length += run;
            }
        }

        return length;
    }

    /// <summary>Each code's string is already in the output, so the table holds only where each one starts.</summary>
    private static int ExpandLzw(byte[] source, Span<byte> target)
    {
        const int Clear = 256, End = 257, TableSize = 4096;
        if (source is [0, byte second, ..] && (second & 1) == 1)
        {
            throw new InvalidDataException("The TIFF has the LZW of before 1992, which is not supported.");
        }

        // String k is what was written for one code, and the first byte of the next: from starts[k] to starts[k + 1].
        Span<int> starts = stackalloc int[TableSize + 1];
        int length = 0, last = End, width = 9, buffer = 0, bits = 0;
        foreach (byte next in source)
        {
            (buffer, bits) = ((buffer << 8) | next, bits + 8);
            if (bits < width)
            {
                continue;
            }

            int code = (buffer >> (bits -= width)) & ((1 << width) - 1);
            if (code == Clear)
            {
                (last, width) = (End, 9);
                continue;
            }

            if (code == End || code > last || length == target.Length)
            {
                break;
            }

            if (last < TableSize)
            {
                starts[++last] = length;
                width = last is 511 or 1023 or 2047 ? width + 1 : width;
            }

            if (code < Clear)
            {
                target[length++] = (byte)code;
                continue;
            }

            for (int from = starts[code], end = starts[code + 1]; from <= end && length < target.Length; from++)
            {
                target[length++] = target[from];
            }
        }

        return length;
    }
}
