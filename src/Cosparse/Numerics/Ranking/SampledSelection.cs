using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Quickselect that moves no value. Each round takes a pivot from a sample of the undecided entries, compares them
/// all with it, and decides one side. A sample aims so well that three or four rounds are enough.
/// </summary>
internal static class SampledSelection<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int SampleLength = 256;
    private const int BlockWords = 256;

    /// <summary>Lists the indices at which sign · value is largest. At least one is wanted.</summary>
    public static void Select(ReadOnlySpan<T> values, T sign, Span<int> indices)
    {
        int words = Blocks.Count(values.Length, BitSet.WordBits), blocks = Blocks.Count(words, BlockWords);
        using var sets = new Scratch<ulong>(4 * words);
        using var counts = new Scratch<(int Above, int Level)>(blocks);
        Span<ulong> chosen = sets.Span[..words], undecided = sets.Span.Slice(words, words);
        Span<ulong> above = sets.Span.Slice(2 * words, words), level = sets.Span[(3 * words)..];
        chosen.Clear();
        BitSet.Fill(undecided, values.Length);

        for (int wanted = indices.Length, count = values.Length; wanted > 0;)
        {
            T pivot = ChoosePivot(values, sign, undecided, count, wanted);
            Kernel.Run<T, Comparison>(new(values, sign, pivot, undecided, above, level, counts.Span), blocks);
            (int aboveCount, int levelCount) = Total(counts.Span);
            if (aboveCount > wanted)
            {
                above.CopyTo(undecided);
                count = aboveCount;
            }
            else
            {
                int ties = Math.Min(levelCount, wanted - aboveCount);
                Choose(above, level, ties, chosen, undecided);
                wanted -= aboveCount + ties;
                count -= aboveCount + ties;
            }
        }

        BitSet.List(chosen, indices);
    }

    /// <summary>A value near the last wanted one, but towards the middle, so that the larger side is decided.</summary>
    private static T ChoosePivot(ReadOnlySpan<T> values, T sign, ReadOnlySpan<ulong> undecided, int count, int wanted)
    {
        Span<T> sample = stackalloc T[Math.Min(SampleLength, count)];
        Sample(values, sign, undecided, count, sample);
        if (count == sample.Length)
        {
            return ValueOfRank(sample, wanted - 1);
        }

        double share = (double)wanted / count, margin = 1 + (2 * Math.Sqrt(SampleLength * share * (1 - share)));
        return ValueOfRank(sample, (int)((share * SampleLength) + (share < 0.5 ? margin : -margin)));
    }

    /// <summary>Takes one member from each of as many equal parts of a set as the sample is long.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Sample(ReadOnlySpan<T> values, T sign, ReadOnlySpan<ulong> set, int count, Span<T> sample)
    {
        // Multiples of the golden ratio place the members, so that they share no period with a picture's rows.
        const uint Golden = 0x9E3779B9;
        double part = (double)count / sample.Length;
        int word = 0, passed = 0;
        for (int i = 0; i < sample.Length; i++)
        {
            int member = Math.Min(count - 1, (int)(part * (i + ((uint)(i + count) * Golden / 4294967296.0))));
            for (; passed + BitOperations.PopCount(set[word]) <= member; word++)
            {
                passed += BitOperations.PopCount(set[word]);
            }

            int offset = BitOperations.TrailingZeroCount(BitSet.DropLowest(set[word], member - passed));
            T value = sign * values[(word * BitSet.WordBits) + offset];
            sample[i] = T.IsNaN(value) ? T.NegativeInfinity : value;
        }
    }

    /// <summary>The value at an index of the sample's falling order. Reorders the sample.</summary>
    [MethodImpl(Kernel.Hot)]
    private static T ValueOfRank(Span<T> sample, int rank)
    {
        while (true)
        {
            T pivot = sample[sample.Length / 2];
            int above = MoveToFront(sample, pivot, orLevel: false);
            if (rank < above)
            {
                sample = sample[..above];
                continue;
            }

            int notBelow = above + MoveToFront(sample[above..], pivot, orLevel: true);
            if (rank < notBelow)
            {
                return pivot;
            }

            sample = sample[notBelow..];
            rank -= notBelow;
        }
    }

    /// <summary>Moves the values above a pivot to the front, with no branch to mispredict, and counts them.</summary>
    [MethodImpl(Kernel.Inline)]
    private static int MoveToFront(Span<T> sample, T pivot, bool orLevel)
    {
        int front = 0;
        for (int i = 0; i < sample.Length; i++)
        {
            T value = sample[i];
            sample[i] = sample[front];
            sample[front] = value;
            front += (orLevel ? value >= pivot : value > pivot) ? 1 : 0;
        }

        return front;
    }

    private static (int Above, int Level) Total(ReadOnlySpan<(int Above, int Level)> counts)
    {
        (int Above, int Level) total = default;
        foreach ((int above, int level) in counts)
        {
            total = (total.Above + above, total.Level + level);
        }

        return total;
    }

    /// <summary>Chooses all entries above the pivot, and the first <paramref name="ties"/> level with it.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Choose(
        ReadOnlySpan<ulong> above, ReadOnlySpan<ulong> level, int ties, Span<ulong> chosen, Span<ulong> undecided)
    {
        for (int word = 0; word < chosen.Length; word++)
        {
            ulong taken = above[word];
            if (ties > 0)
            {
                int count = BitOperations.PopCount(level[word]);
                taken |= count <= ties ? level[word] : level[word] ^ BitSet.DropLowest(level[word], ties);
                ties -= count;
            }

            chosen[word] |= taken;
            undecided[word] &= ~taken;
        }
    }

    /// <summary>Marks and counts the undecided entries that are above the pivot, and those level with it.</summary>
    private readonly ref struct Comparison(
        ReadOnlySpan<T> values,
        T sign,
        T pivot,
        ReadOnlySpan<ulong> undecided,
        Span<ulong> above,
        Span<ulong> level,
        Span<(int Above, int Level)> counts) : IKernel<T>
    {
        private readonly ReadOnlySpan<T> _values = values;
        private readonly ReadOnlySpan<ulong> _undecided = undecided;
        private readonly Span<ulong> _above = above, _level = level;
        private readonly Span<(int Above, int Level)> _counts = counts;
        private readonly T _justBelow = T.BitDecrement(pivot);

        // No comparison finds NaN, which is level with the least pivot.
        private readonly ulong _alwaysReached = T.IsNegativeInfinity(pivot) ? ulong.MaxValue : 0;

        [MethodImpl(Kernel.Hot)]
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            TV signs = TV.Create(sign), pivots = TV.Create(pivot), justBelow = TV.Create(_justBelow);
            int aboveCount = 0, levelCount = 0, end = Math.Min(_undecided.Length, (block + 1) * BlockWords);
            for (int word = block * BlockWords; word < end; word++)
            {
                ulong undecided = _undecided[word], above = 0, reached = _alwaysReached;
                ReadOnlySpan<T> values = _values[(word * BitSet.WordBits)..];
                int i = 0, length = undecided == 0 ? 0 : Math.Min(BitSet.WordBits, values.Length);
                for (; i + TV.Count <= length; i += TV.Count)
                {
                    TV keys = signs * TV.Load(in values[0], i);
                    above |= LaneBits.Greater<T, TV>(keys, pivots) << i;
                    reached |= LaneBits.Greater<T, TV>(keys, justBelow) << i;
                }

                for (; i < length; i++)
                {
                    above |= (sign * values[i] > pivot ? 1UL : 0) << i;
                    reached |= (sign * values[i] >= pivot ? 1UL : 0) << i;
                }

                aboveCount += BitOperations.PopCount(_above[word] = undecided & above);
                levelCount += BitOperations.PopCount(_level[word] = undecided & reached & ~above);
            }

            _counts[block] = (aboveCount, levelCount);
        }
    }
}
