using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// Mallat's pyramid: each level splits the coarse corner of the array along every chosen axis, into a low half and
/// then a high half.
/// </summary>
/// <remarks>
/// The periodic filters are orthogonal on any even number of samples. A sample that is left over is set aside at the
/// end of the low half, where it stands for fewer of the signal's samples than the others do. When another is left
/// over at a later level, the two are rotated into their weighted mean, which stays aside, and a detail. So every
/// step is orthogonal, and a constant has no details, at any size.
/// </remarks>
internal sealed class OrthogonalWavelets<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A pass rewrites the coarse corner from one array into another. Each level has an even number of them, so that
    // it ends in the array that holds the details of the levels before it.
    private readonly List<AxisFilter<T>[]> _passes = [];
    private readonly List<AxisFilter<T>[]> _adjointPasses = [];

    public OrthogonalWavelets(Shape shape, int[] chosen, int order, int levels)
        : base(new(shape), new(shape))
    {
        (Shape array, int[] axes) = AxisList.Squeeze(shape, chosen);
        for (int level = 0; level < levels; level++)
        {
            int[] sizes = array.Sizes.ToArray();
            foreach (int axis in axes)
            {
                sizes[axis] = ((sizes[axis] - 1) >> level) + 1;
            }

            var corner = new Shape(sizes);
            if (axes.Length % 2 == 1)
            {
                _passes.Add([Copy(AxisLines.Of(array, corner, array.Rank - 1), sizes[^1], 0, 0)]);
            }

            for (int i = axes.Length - 1; i >= 0; i--)
            {
                _passes.Add(Split(AxisLines.Of(array, corner, axes[i]), array[axes[i]], order, level));
            }
        }

        _passes.ForEach(pass => _adjointPasses.Insert(0, Array.ConvertAll(pass, filter => filter.Transposed())));
    }

    internal override DiagonalGram? Gram => new([1]);

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) => x.CopyTo(result);

    /// <summary>
    /// The pyramid of squared filters: exact at the finest level, and right in its sums at the others.
    /// </summary>
    internal override LinearOperator<T> Squared()
    {
        List<AxisFilter<T>[]> passes = _passes.ConvertAll(Square), adjointPasses = _adjointPasses.ConvertAll(Square);
        return new DelegateOperator<T>(
            Domain, Range, (x, result) => Run(passes, x, result), (y, result) => RunBack(adjointPasses, y, result));

        static AxisFilter<T>[] Square(AxisFilter<T>[] pass) => Array.ConvertAll(pass, filter => filter.Squared());
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => Run(_passes, x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => RunBack(_adjointPasses, y, result);

    private static void RunBack(List<AxisFilter<T>[]> passes, ReadOnlySpan<T> y, Span<T> result)
    {
        y.CopyTo(result);
        Run(passes, result, result);
    }

    private static void Run(List<AxisFilter<T>[]> passes, ReadOnlySpan<T> source, Span<T> result)
    {
        using var between = new Scratch<T>(result.Length);
        for (int pass = 0; pass < passes.Count; pass++)
        {
            Span<T> target = pass % 2 == 0 ? between.Span : result;
            foreach (AxisFilter<T> filter in passes[pass])
            {
                filter.Apply(source, target);
            }

            source = target;
        }
    }

    /// <summary>One level's pass along an axis on which the signal has <paramref name="size"/> samples.</summary>
    private static AxisFilter<T>[] Split(AxisLines lines, int size, int order, int level)
    {
        // A full coarse sample stands for `full` of the signal's samples, and the one set aside for `aside`.
        int full = 1 << level, aside = size % full, length = ((size - 1) >> level) + 1;
        int pairs = size / full / 2, lows = (length + 1) / 2;
        var filters = new List<AxisFilter<T>>();
        if (pairs > 0)
        {
            filters.Add(new(Halving(pairs, order), lines, Channels.EvenAndOdd, new(0, lows)));
        }

        if (length == (2 * pairs) + 1)
        {
            filters.Add(Copy(lines, 1, length - 1, lows - 1));
        }
        else if (length == (2 * pairs) + 2)
        {
            filters.Add(new(Rotation(full, aside), lines, new(length - 2, length - 1), new(lows - 1, length - 1)));
        }

        return [.. filters];
    }

    private static FilterBank<T> Halving(int pairs, int order)
    {
        var terms = new FilterTerm[4 * order];
        for (int tap = 0; tap < 2 * order; tap++)
        {
            int offset = Daubechies.OffsetOf(order, tap);
            terms[2 * tap] = new(offset & 1, 0, offset >> 1, Daubechies.LowPass(order, tap));
            terms[(2 * tap) + 1] = new(offset & 1, 1, offset >> 1, Daubechies.HighPass(order, tap));
        }

        return new(pairs, terms);
    }

    /// <summary>Haar's step for two samples that stand for unequal numbers of the signal's.</summary>
    private static FilterBank<T> Rotation(double first, double second)
    {
        double cos = Math.Sqrt(first / (first + second)), sin = Math.Sqrt(second / (first + second));
        return new(1, [new(0, 0, 0, cos), new(1, 0, 0, sin), new(0, 1, 0, sin), new(1, 1, 0, -cos)]);
    }

    private static AxisFilter<T> Copy(AxisLines lines, int length, int from, int to) =>
        new(new(length, [new(0, 0, 0, 1)]), lines, new(from, from), new(to, to));
}
