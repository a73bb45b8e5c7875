using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Finds the largest or smallest entries of a vector without sorting it. Ties go to the lower index, and NaN ranks
/// last, level with the worst infinity.
/// </summary>
internal static class Selection
{
    /// <summary>Fills <paramref name="indices"/> with those of the largest values, in increasing order.</summary>
    public static void Largest<T>(ReadOnlySpan<T> values, Span<int> indices)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Select(values, T.One, indices);

    /// <summary>Fills <paramref name="indices"/> with those of the smallest values, in increasing order.</summary>
    public static void Smallest<T>(ReadOnlySpan<T> values, Span<int> indices)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Select(values, -T.One, indices);

    /// <summary>The index of the largest value; −1 for an empty vector.</summary>
    public static int IndexOfMax<T>(ReadOnlySpan<T> values)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        values.IsEmpty ? -1 : IndexOfBest(values, T.One);

    private static void Select<T>(ReadOnlySpan<T> values, T sign, Span<int> indices)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(indices.Length, values.Length);
        if (indices.Length == 1)
        {
            indices[0] = IndexOfBest(values, sign);
        }
        else if (!indices.IsEmpty)
        {
            SampledSelection<T>.Select(values, sign, indices);
        }
    }

    private static int IndexOfBest<T>(ReadOnlySpan<T> values, T sign)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int index = 0;
        Kernel.Run<T, RecordScan<T>>(new(values, sign, ref index), 1);
        return index;
    }

    /// <summary>Looks at single entries only in a register that beats the best so far, which few do.</summary>
    private readonly ref struct RecordScan<T>(ReadOnlySpan<T> values, T sign, ref int index) : IKernel<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        private readonly ReadOnlySpan<T> _values = values;
        private readonly ref int _index = ref index;

        [MethodImpl(Kernel.Hot)]
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            ReadOnlySpan<T> values = _values;
            T best = T.NegativeInfinity;
            TV signs = TV.Create(sign), bests = TV.Create(best);
            for (int start = 0; start < values.Length; start += TV.Count)
            {
                int count = Math.Min(TV.Count, values.Length - start);
                ulong better = count == TV.Count
                    ? LaneBits.Greater<T, TV>(signs * TV.Load(in values[start], 0), bests)
                    : (1UL << count) - 1;
                for (; better != 0; better &= better - 1)
                {
                    int i = start + BitOperations.TrailingZeroCount(better);
                    if (sign * values[i] > best)
                    {
                        best = sign * values[i];
                        bests = TV.Create(best);
                        _index = i;
                    }
                }
            }
        }
    }
}
