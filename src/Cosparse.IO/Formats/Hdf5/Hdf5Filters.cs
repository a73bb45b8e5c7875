using System.IO.Compression;
using PureHDF.Filters;

namespace Cosparse.IO;

/// <summary>The LZF compression that h5py offers, for reading.</summary>
internal sealed class LzfFilter : IH5Filter
{
    public ushort FilterId => 32000;

    public string Name => "lzf";

    public Memory<byte> Filter(FilterInfo info)
    {
        ReadOnlySpan<byte> packed = info.Buffer.Span;
        byte[] chunk = new byte[BoundedDeflateFilter.RoomFor(info)];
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
