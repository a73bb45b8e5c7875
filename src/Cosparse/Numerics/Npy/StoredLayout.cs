using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Cosparse.Numerics;

/// <summary>How a file lays out the entries of an array, and the copying between that layout and ours.</summary>
/// <param name="Type">The type of one real component.</param>
/// <param name="Shape">The array's shape, whatever the order of its entries.</param>
internal sealed record StoredLayout(StoredType Type, Shape Shape)
{
    /// <summary>Entries copied at a time: few enough to stay in cache, enough to spread the cost of a read.</summary>
    private const int BlockLength = 8192;

    /// <summary>The same for entries that go straight between the file and the array.</summary>
    private const int DirectBlockLength = 1 << 18;

    /// <summary>Whether each real part is followed by its imaginary part.</summary>
    public bool IsInterleaved { get; init; }

    /// <summary>Whether the first axis runs fastest, as in Fortran and MATLAB.</summary>
    public bool IsColumnMajor { get; init; }

    public bool IsBigEndian { get; init; }

    public long ByteCount => (long)Shape.Count * EntrySize;

    /// <summary>The bytes in one entry, with both its parts if they are interleaved.</summary>
    public int EntrySize => Type.Size * Components;

    private int Components => IsInterleaved ? 2 : 1;

    private bool IsReordered => IsColumnMajor && Shape.Squeezed().Rank > 1;

    /// <summary>Reads an array of this shape and type, which is complex if the file is interleaved.</summary>
    public NdArray Read(Stream stream)
    {
        NdArray array = Type.Allocate(Shape, IsInterleaved);
        Transfer(stream, array, 0, reading: true);
        return array;
    }

    /// <summary>Writes one plane of an array, or both if they are interleaved.</summary>
    public void Write(Stream stream, NdArray array, int plane = 0) => Transfer(stream, array, plane, reading: false);

    private void Transfer(Stream stream, NdArray array, int plane, bool reading)
    {
        int total = Shape.Count;
        ArgumentOutOfRangeException.ThrowIfNotEqual(array.Shape.Count, total);
        bool isDirect = !IsInterleaved && !IsReordered && (reading || !IsBigEndian);
        byte[] buffer = isDirect ? [] : new byte[Math.Min(total, BlockLength) * EntrySize];
        int blockLength = isDirect ? DirectBlockLength : BlockLength;
        for (int start = 0; start < total; start += blockLength)
        {
            int count = Math.Min(blockLength, total - start);
            Span<byte> block = isDirect
                ? Type.Bytes(array, (plane * total) + start, count)
                : buffer.AsSpan(0, count * EntrySize);
            if (reading)
            {
                stream.ReadExactly(block);
                Normalize(block);
            }

            for (int component = 0; !isDirect && component < Components; component++)
            {
                ref byte values = ref Type.Bytes(array, (plane + component) * total, 1)[0];
                Rearrange(ref block[component * Type.Size], ref values, start, count, reading);
            }

            if (!reading)
            {
                Normalize(block);
                stream.Write(block);
            }
        }
    }

    /// <summary>Swaps the byte order if the file's is not ours, and leaves no Boolean other than 0 or 1.</summary>
    public void Normalize(Span<byte> block)
    {
        switch (Type.Size)
        {
            case 1 when Type.Kind == 'b' && block.ContainsAnyExceptInRange((byte)0, (byte)1):
                foreach (ref byte truth in block)
                {
                    truth = Math.Min(truth, (byte)1);
                }

                break;
            case 2 when IsBigEndian:
                Span<short> shorts = MemoryMarshal.Cast<byte, short>(block);
                BinaryPrimitives.ReverseEndianness(shorts, shorts);
                break;
            case 4 when IsBigEndian:
                Span<int> ints = MemoryMarshal.Cast<byte, int>(block);
                BinaryPrimitives.ReverseEndianness(ints, ints);
                break;
            case 8 when IsBigEndian:
                Span<long> longs = MemoryMarshal.Cast<byte, long>(block);
                BinaryPrimitives.ReverseEndianness(longs, longs);
                break;
        }
    }

    /// <summary>Copies between a block of the file and a plane, in runs along the file's fastest axis.</summary>
    private unsafe void Rearrange(ref byte block, ref byte plane, int start, int count, bool reading)
    {
        Shape axes = IsReordered ? Shape.Squeezed() : new Shape(Shape.Count);
        int total = axes.Count, size = Type.Size;
        long stride = (long)(total / axes[0]) * size;
        fixed (byte* stored = &block, values = &plane)
        {
            for (int done = 0, run; done < count; done += run)
            {
                run = Math.Min(count - done, axes[0] - ((start + done) % axes[0]));
                byte* inFile = stored + (done * EntrySize);
                byte* inArray = values + ((long)RowMajorIndex(start + done, axes.Sizes) * size);
                if (reading)
                {
                    CopyRun(inFile, EntrySize, inArray, stride, run, size);
                }
                else
                {
                    CopyRun(inArray, stride, inFile, EntrySize, run, size);
                }
            }
        }
    }

    private static int RowMajorIndex(int columnMajorIndex, ReadOnlySpan<int> sizes)
    {
        int index = 0;
        foreach (int size in sizes)
        {
            (columnMajorIndex, int position) = Math.DivRem(columnMajorIndex, size);
            index = (index * size) + position;
        }

        return index;
    }

    private static unsafe void CopyRun(byte* from, long fromStride, byte* to, long toStride, int count, int size)
    {
        delegate*<byte*, long, byte*, long, int, void> copy = size switch
        {
            8 => &CopyRun<long>,
            4 when fromStride == 8 && toStride == 4 => &CopyEveryOther,
            4 => &CopyRun<int>,
            2 => &CopyRun<short>,
            _ => &CopyRun<byte>,
        };
        copy(from, fromStride, to, toStride, count);
    }

    /// <summary>
    /// Takes one part of complex64 values, which is how scans come: the low half of each eight bytes.
    /// </summary>
    private static unsafe void CopyEveryOther(byte* from, long fromStride, byte* to, long toStride, int count)
    {
        // The last value is left to the plain loop, since four bytes after it may not be ours to read.
        int step = Vector<uint>.Count;
        for (; count > step; count -= step, from += step * fromStride, to += step * toStride)
        {
            Vector.Narrow(Vector.Load((ulong*)from), Vector.Load((ulong*)from + (step / 2))).Store((uint*)to);
        }

        CopyRun<int>(from, fromStride, to, toStride, count);
    }

    private static unsafe void CopyRun<T>(byte* from, long fromStride, byte* to, long toStride, int count)
        where T : unmanaged
    {
        for (; count >= 4; count -= 4, from += 4 * fromStride, to += 4 * toStride)
        {
            *(T*)to = *(T*)from;
            *(T*)(to + toStride) = *(T*)(from + fromStride);
            *(T*)(to + (2 * toStride)) = *(T*)(from + (2 * fromStride));
            *(T*)(to + (3 * toStride)) = *(T*)(from + (3 * fromStride));
        }

        for (; count > 0; count--, from += fromStride, to += toStride)
        {
            *(T*)to = *(T*)from;
        }
    }
}
