using System.IO.Compression;
using PureHDF.Filters;

namespace Cosparse.IO;

/// <summary>The LZF compression that h5py offers, for reading.</summary>
/// <remarks>
/// A chunk that LZF cannot shorten, as with noise, is stored without it and marked so. PureHDF takes that mark for the
/// filter before. So such a chunk arrives here, and its shuffle must be undone here too.
/// </remarks>
internal sealed class LzfFilter : IH5Filter
{
    private const ushort Id = 32000, ShuffleId = 2;

    /// <summary>The size of the elements whose bytes were shuffled, or 1, in the dataset that is being read.</summary>
    [ThreadStatic]
    private static int _shuffled;

    public ushort FilterId => Id;

    public string Name => "lzf";

    /// <summary>Prepares this thread to read a dataset with these filters, in the order that it was written.</summary>
    public static void Expect(ushort[] filters, int elementSize) => _shuffled = Array.IndexOf(filters, Id) switch
    {
        <= 0 => 1,
        1 when filters[0] == ShuffleId => elementSize,
        _ => throw new InvalidDataException("LZF after a filter other than shuffle is not supported. Use gzip."),
    };

    public Memory<byte> Filter(FilterInfo info)
    {
        ReadOnlySpan<byte> packed = info.Buffer.Span;
        byte[] chunk = new byte[BoundedDeflateFilter.RoomFor(info)];
        if (packed.Length == info.ChunkSize)
        {
            for (int i = 0, size = Math.Max(1, _shuffled), count = packed.Length / size; i < packed.Length; i++)
            {
                chunk[i] = packed[(i % size * count) + (i / size)];
            }

            return chunk.AsMemory(0, packed.Length);
        }

        int length = 0;
        for (int next = 0; next < packed.Length;)
        {
            // Three bits give a match's length, or zero for literal bytes; five start its distance, or count them.
            (int run, int low) = Math.DivRem((int)packed[next++], 32);
            if (run == 0)
            {
                packed.Slice(next, low + 1).CopyTo(chunk.AsSpan(length));
                (next, length) = (next + low + 1, length + low + 1);
                continue;
            }

            run += 2 + (run == 7 ? packed[next++] : 0);
            for (int from = length - (low << 8) - packed[next++] - 1; run > 0; run--)
            {
                chunk[length++] = chunk[from++];
            }
        }

        return chunk.AsMemory(0, length);
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        throw new NotSupportedException();
}

/// <summary>PureHDF's deflate filter, but a chunk never inflates past its stated size.</summary>
internal sealed class BoundedDeflateFilter : IH5Filter
{
    private readonly DeflateFilter _standard = new();

    public ushort FilterId => _standard.FilterId;

    public string Name => _standard.Name;

    /// <summary>A chunk's size, and what a checksum or the header of another filter adds to it.</summary>
    public static int RoomFor(FilterInfo info) => info.ChunkSize + 64;

    public Memory<byte> Filter(FilterInfo info)
    {
        if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
        {
            return _standard.Filter(info);
        }

        using var inflated = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
        byte[] chunk = GC.AllocateUninitializedArray<byte>(RoomFor(info));
        int length = inflated.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
        return length < chunk.Length
            ? chunk.AsMemory(0, length)
            : throw new InvalidDataException("A chunk inflates past its stated size.");
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        _standard.GetParameters(chunkDimensions, typeSize, options);
}
