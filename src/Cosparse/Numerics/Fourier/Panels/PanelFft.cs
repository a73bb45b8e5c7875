using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Cosparse.Numerics;

/// <summary>
/// Transforms a panel in place and without scaling. A panel holds one array in each lane, so no step moves data
/// between lanes. The spectrum is left in digit-reversed order, which whoever copies it out can undo for nothing.
/// </summary>
internal sealed unsafe class PanelFft<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A block of this size stays in the first-level cache from stage to stage.
    private const int CachedBytes = 16 * 1024;

    private readonly Stage<T>[] _stages;

    /// <param name="sizes">The shape of the array in each lane.</param>
    public PanelFft(ReadOnlySpan<int> sizes)
    {
        Length = new Shape(sizes).Count;
        Rows = new int[Length];
        List<Stage<T>> stages = [];
        int spacing = Length;
        foreach (int size in sizes)
        {
            int inner = spacing / size;
            for (int done = 1; done < size; done *= stages[^1].Radix)
            {
                int radix = NextRadix(size / done);
                spacing /= radix;
                stages.Add(new Stage<T>(radix, spacing, inner, stages.Count > 0 ? stages[^1] : null));
                for (int frequency = 0; frequency < Length; frequency++)
                {
                    Rows[frequency] += frequency / (inner * done) % radix * spacing;
                }
            }
        }

        _stages = stages.ToArray();
    }

    /// <summary>The number of rows.</summary>
    public int Length { get; }

    /// <summary>The row of the spectrum that holds each frequency.</summary>
    public int[] Rows { get; }

    [MethodImpl(Kernel.Inline)]
    public void Forward<TV>(ComplexLanes<T, TV>* panel)
        where TV : unmanaged, ISimd<TV, T> =>
        Run(panel, 0, Length, 0, forward: true, null, backward: false);

    /// <summary>The adjoint of <see cref="Forward"/>.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Backward<TV>(ComplexLanes<T, TV>* panel)
        where TV : unmanaged, ISimd<TV, T> =>
        Run(panel, 0, Length, 0, forward: false, null, backward: true);

    /// <summary>Goes forward, multiplies each row of the spectrum by its gain, and goes back.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Filter<TV>(ComplexLanes<T, TV>* panel, TV* gain)
        where TV : unmanaged, ISimd<TV, T> =>
        Run(panel, 0, Length, 0, forward: true, gain, backward: true);

    private static int NextRadix(int size)
    {
        if (size % 2 == 0)
        {
            // Eight points fit only in 32 registers, and two stages of four are faster than eight and two.
            bool eightFits = Avx512F.IsSupported || AdvSimd.Arm64.IsSupported;
            int twos = BitOperations.TrailingZeroCount(size);
            return twos == 1 ? 2 : twos == 3 || (twos > 4 && eightFits) ? 8 : 4;
        }

        for (int factor = 3; factor * factor <= size; factor += 2)
        {
            if (size % factor == 0)
            {
                return factor;
            }
        }

        return size;
    }

    /// <summary>Takes one block through the stages from <paramref name="level"/> on, depth first.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Run<TV>(
        ComplexLanes<T, TV>* panel, int first, int count, int level, bool forward, TV* gain, bool backward)
        where TV : unmanaged, ISimd<TV, T>
    {
        if (level == _stages.Length)
        {
            for (int row = first; gain != null && row < first + count; row++)
            {
                panel[row].Scale(gain[row]);
            }

            return;
        }

        Stage<T> stage = _stages[level];
        if (forward)
        {
            stage.Run(panel, first, count, isForward: true);
        }

        int blocksInCache = CachedBytes / sizeof(ComplexLanes<T, TV>) / stage.Spacing;
        int part = Math.Max(1, blocksInCache) * stage.Spacing;
        for (int start = first; start < first + count; start += part)
        {
            Run(panel, start, Math.Min(part, first + count - start), level + 1, forward, gain, backward);
        }

        if (backward)
        {
            stage.Run(panel, first, count, isForward: false);
        }
    }
}
