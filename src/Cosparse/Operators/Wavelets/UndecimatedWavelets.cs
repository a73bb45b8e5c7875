using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// The à trous transform: a tree of splits into a low and a high band, each of the signal's size. A level splits
/// along every axis in turn with taps 2^level apart, and the next level goes on from the band that is low on all.
/// </summary>
internal sealed class UndecimatedWavelets<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int _order;
    private readonly int _levels;
    private readonly bool _hasCoarse;
    private readonly int _points;
    private readonly Node _root;

    public UndecimatedWavelets(Shape shape, int order, int levels, bool coarse)
        : base(new(shape), RangeOf(shape, levels, coarse))
    {
        (_order, _levels, _hasCoarse, _points) = (order, levels, coarse, shape.Count);
        Shape array = shape.Squeezed();
        int details = (1 << array.Rank) - 1;
        _root = Grow(0, array.Rank - 1, 0);

        // `highs` has a bit for each axis on which the band has taken the high-pass filter at this level.
        Node Grow(int level, int axis, int highs)
        {
            if (axis < 0)
            {
                return highs > 0 ? new((level * details) + highs - 1)
                    : level + 1 < levels ? Grow(level + 1, array.Rank - 1, 0)
                    : new(coarse ? levels * details : null);
            }

            Node low = Grow(level, axis - 1, highs);
            Node high = Grow(level, axis - 1, highs | (1 << (array.Rank - 1 - axis)));
            var split = new AxisFilter<T>(
                Spread(array[axis], order, level), AxisLines.Of(array, array, axis), Channels.Whole, Channels.Whole);
            return new(null, new(split, split.Transposed(), low, high));
        }
    }

    internal override DiagonalGram? Gram => field ??= _hasCoarse ? new([1]) : DetailGram();

    private LinearMap<T> NormalMap => field ??= Gram!.ToMap<T>(Domain);

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) => NormalMap(x, result);

    internal override void WeightedNormal(ReadOnlySpan<T> weights, ReadOnlySpan<T> x, Span<T> result) =>
        Weigh(_root, weights, x, result);

    /// <summary>The tree of squared filters: exact at the finest level, and right in its sums at the others.</summary>
    internal override LinearOperator<T> Squared()
    {
        Node root = Square(_root);
        return new DelegateOperator<T>(
            Domain, Range, (x, result) => Analyse(root, x, result), (y, result) => Synthesise(root, y, result));

        static Node Square(Node node) => node.Fork is var (filter, adjoint, low, high)
            ? new(null, new(filter.Squared(), adjoint.Squared(), Square(low), Square(high)))
            : node;
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => Analyse(_root, x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => Synthesise(_root, y, result);

    private static Space RangeOf(Shape shape, int levels, bool coarse)
    {
        long bands = (levels * ((1L << shape.Squeezed().Rank) - 1)) + (coarse ? 1 : 0);
        return bands * shape.Count <= Shape.MaxCount
            ? new(new([(int)bands, .. shape.Sizes]))
            : throw new InvalidInputException($"{bands} bands of {shape} are past the limit of a billion entries.");
    }

    /// <summary>The two filters with gaps between their taps, scaled so that together they keep the energy.</summary>
    private static FilterBank<T> Spread(int size, int order, int level)
    {
        var terms = new FilterTerm[4 * order];
        for (int tap = 0; tap < 2 * order; tap++)
        {
            long shift = (long)Daubechies.OffsetOf(order, tap) << level;
            terms[2 * tap] = new(0, 0, shift, Daubechies.LowPass(order, tap) / Math.Sqrt(2));
            terms[(2 * tap) + 1] = new(0, 1, shift, Daubechies.HighPass(order, tap) / Math.Sqrt(2));
        }

        return new(size, terms);
    }

    /// <summary>Writes the bands below a node, given the node's signal.</summary>
    private void Analyse(Node node, ReadOnlySpan<T> signal, Span<T> bands)
    {
        if (node.Fork is { } fork)
        {
            using Scratch<T> lowMemory = MemoryFor(fork.Low), highMemory = MemoryFor(fork.High);
            Span<T> low = fork.Low.Band is { } lowBand ? bands.Slice(lowBand * _points, _points) : lowMemory.Span;
            Span<T> high = fork.High.Band is { } highBand ? bands.Slice(highBand * _points, _points) : highMemory.Span;
            fork.Split.Apply(signal, default, low, high);
            Analyse(fork.High, high, bands);
            Analyse(fork.Low, low, bands);
        }
    }

    /// <summary>The adjoint's signal at a node: its band if it has one, or else made in the memory given.</summary>
    private ReadOnlySpan<T> Synthesise(Node node, ReadOnlySpan<T> bands, Span<T> memory)
    {
        if (node.Fork is not { } fork)
        {
            memory.Clear();
            return node.Band is { } band ? bands.Slice(band * _points, _points) : memory;
        }

        using Scratch<T> lowMemory = MemoryFor(fork.Low);
        ReadOnlySpan<T> low = Synthesise(fork.Low, bands, lowMemory.Span);
        using Scratch<T> highMemory = MemoryFor(fork.High);
        fork.Merge.Apply(low, Synthesise(fork.High, bands, highMemory.Span), memory, default);
        return memory;
    }

    /// <summary>
    /// Splits, weights and merges the bands below a node, each while it is still in the cache. The result may be the
    /// signal.
    /// </summary>
    private void Weigh(Node node, ReadOnlySpan<T> weights, ReadOnlySpan<T> signal, Span<T> result)
    {
        if (node.Fork is { } fork)
        {
            using Scratch<T> low = new(_points), high = new(_points);
            fork.Split.Apply(signal, default, low.Span, high.Span);
            Weigh(fork.High, weights, high.Span, high.Span);
            Weigh(fork.Low, weights, low.Span, low.Span);
            fork.Merge.Apply(low.Span, high.Span, result, default);
        }
        else if (node.Band is { } band)
        {
            Vectors<T>.Multiply(weights.Slice(band * _points, _points), signal, result);
        }
        else
        {
            result.Clear();
        }
    }

    private Scratch<T> MemoryFor(Node node) => new(node.Band is null ? _points : 0);

    /// <summary>At each frequency, the share of the energy that does not reach the coarse band.</summary>
    private DiagonalGram DetailGram()
    {
        Shape array = Domain.Shape.Squeezed();
        double[] symbol = [0];
        foreach (int size in array.Sizes)
        {
            double[] longer = new double[symbol.Length * size];
            for (int frequency = 0; frequency < size; frequency++)
            {
                double share = 0;
                for (int level = 0; level < _levels; level++)
                {
                    long cycles = ((long)frequency << level) % size;
                    share = Either(share, Daubechies.HighShare(_order, (double)Math.Min(cycles, size - cycles) / size));
                }

                for (int outer = 0; outer < symbol.Length; outer++)
                {
                    longer[(outer * size) + frequency] = Either(symbol[outer], share);
                }
            }

            symbol = longer;
        }

        return new(symbol, array);

        // 1 − (1 − first)(1 − second), without the cancellation that would lose small shares.
        static double Either(double first, double second) => first + ((1 - first) * second);
    }

    /// <summary>A signal in the tree: a band of the result, one that is split, or the dropped coarse band.</summary>
    private sealed record Node(int? Band, Fork? Fork = null);

    private sealed record Fork(AxisFilter<T> Split, AxisFilter<T> Merge, Node Low, Node High);
}
