using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Cosparse.Numerics;

/// <summary>Sets of indices, held as one bit each in 64-bit words, the lowest bit first.</summary>
internal static class BitSet
{
    public const int WordBits = 64;

    /// <summary>Makes the set hold every index below <paramref name="count"/>, which reaches its last word.</summary>
    public static void Fill(Span<ulong> set, int count)
    {
        set.Fill(ulong.MaxValue);
        set[^1] >>= (set.Length * WordBits) - count;
    }

    /// <summary>The word without its lowest <paramref name="count"/> members, which are fewer than all.</summary>
    [MethodImpl(Kernel.Inline)]
    public static ulong DropLowest(ulong word, int count)
    {
        if (Bmi2.X64.IsSupported)
        {
            return Bmi2.X64.ParallelBitDeposit(ulong.MaxValue << count, word);
        }

        for (; count > 0; count--)
        {
            word &= word - 1;
        }

        return word;
    }

    /// <summary>Lists the members in increasing order. There must be room for exactly that many.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void List(ReadOnlySpan<ulong> set, Span<int> indices)
    {
        int written = 0;
        for (int word = 0; word < set.Length; word++)
        {
            // Adding the lowest bit carries through the lowest run of members, and so clears it.
            for (ulong bits = set[word]; bits != 0; bits &= bits + (bits & (0 - bits)))
            {
                int offset = BitOperations.TrailingZeroCount(bits);
                int first = (word * WordBits) + offset, length = BitOperations.TrailingZeroCount(~(bits >> offset));
                Span<int> rest = indices[written..];
                int i = 0, room = Vector.IsHardwareAccelerated ? rest.Length : 0;

                // Whatever a register writes beyond the run, later runs overwrite.
                for (; i < length && i + Vector<int>.Count <= room; i += Vector<int>.Count)
                {
                    (Vector<int>.Indices + new Vector<int>(first + i)).StoreUnsafe(ref rest[i]);
                }

                for (; i < length; i++)
                {
                    rest[i] = first + i;
                }

                written += length;
            }
        }
    }
}
