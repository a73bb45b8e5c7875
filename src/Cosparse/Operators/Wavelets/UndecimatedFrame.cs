using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// A shift-invariant Parseval frame, with or without its coarse band: a tree of splits into bands, each of the signal's
/// size. A level splits along every chosen axis in turn, and the next goes on from the band that is lowest on all, with
/// its taps twice as far apart. Wavelet filters make this the à trous transform.
/// </summary>
internal sealed class UndecimatedFrame<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly FrameFilters _filters;
    private readonly Shape _array;
    private readonly int[] _axes;
    private readonly int _levels;
    private readonly bool _hasCoarse;
    private readonly int _points;
    private readonly Node _root;

    /// <param name="shape">The signal's shape.</param>
    /// <param name="axes">A list from <see cref="AxisList.Check"/>.</param>
    /// <param name="filters">The filters along each of them.</param>
    /// <param name="levels">The number of scales.</param>
    /// <param name="coarse">Whether to end with the coarse band.</param>
    public UndecimatedFrame(Shape shape, int[] axes, FrameFilters filters, int levels, bool coarse)
        : base(new(shape), RangeOf(shape, axes, filters.Taps.Length, levels, coarse))
    {
        (_filters, _levels, _hasCoarse, _points) = (filters, levels, coarse, shape.Count);
        (_array, _axes) = AxisList.Squeeze(shape, axes);
        int details = (Range.Shape[0] - (coarse ? 1 : 0)) / levels;
        _root = Grow(0, _axes.Length - 1, 0, 1);

        // `band` has a digit for each axis: the filter that was taken along it at this level.
        Node Grow(int level, int index, int band, int digit)
        {
            if (index < 0)
            {
                return band > 0 ? new((level * details) + band - 1)
                    : level + 1 < levels ? Grow(level + 1, _axes.Length - 1, 0, 1)
                    : new(coarse ? levels * details : null);
            }

            Fork? forks = null;
            for (int pair = filters.Taps.Length - 2, next = digit * filters.Taps.Length; pair >= 0; pair -= 2)
            {
                Node low = Grow(level, index - 1, band + (pair * digit), next);
                Node high = Grow(level, index - 1, band + ((pair + 1) * digit), next);
                AxisFilter<T> split = Split(_axes[index], pair, level);
                forks = new(split, split.Transposed(), low, high, forks);
            }

            return new(null, forks);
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
        Node root = _root with { Fork = Square(_root.Fork) };
        return new DelegateOperator<T>(
            Domain, Range, (x, result) => Analyse(root.Fork, x, result), (y, result) => Synthesise(root, y, result));

        static Fork? Square(Fork? fork) => fork is var (filter, adjoint, low, high, next)
            ? new(
                filter.Squared(),
                adjoint.Squared(),
                low with { Fork = Square(low.Fork) },
                high with { Fork = Square(high.Fork) },
                Square(next))
            : null;
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => Analyse(_root.Fork, x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => Synthesise(_root, y, result);

    private static Space RangeOf(Shape shape, int[] axes, int filters, int levels, bool coarse)
    {
        double bands = (levels * (Math.Pow(filters, AxisList.Squeeze(shape, axes).Axes.Length) - 1)) + (coarse ? 1 : 0);
        return bands * shape.Count <= Shape.MaxCount
            ? new(new([(int)bands, .. shape.Sizes]))
            : throw new InvalidInputException($"{bands:F0} bands of {shape} are past the limit of a billion entries.");
    }

    /// <summary>Two of the filters along an axis, with gaps between their taps.</summary>
    private AxisFilter<T> Split(int axis, int pair, int level)
    {
        // A few lines side by side are one longer line, on which the taps lie further apart.
        int lines = Grid.Strides(_array)[axis] is < AxisLines.FewLines and int few ? few : 1;
        Shape array = lines == 1 ? _array : new([.. _array.Sizes[..axis], _array[axis] * lines]);
        var terms = new FilterTerm[2 * _filters.Taps[pair].Length];
        for (int tap = 0; 2 * tap < terms.Length; tap++)
        {
            long shift = ((long)_filters.Offsets[tap] << level) * lines;
            terms[2 * tap] = new(0, 0, shift, _filters.Taps[pair][tap]);
            terms[(2 * tap) + 1] = new(0, 1, shift, _filters.Taps[pair + 1][tap]);
        }

        return new(new(array[axis], terms), AxisLines.Of(array, array, axis), Channels.Whole, Channels.Whole);
    }

    /// <summary>Writes the bands below a node's forks, given the node's signal.</summary>
    private void Analyse(Fork? fork, ReadOnlySpan<T> signal, Span<T> bands)
    {
        for (; fork is not null; fork = fork.Next)
        {
            using Scratch<T> lowMemory = MemoryFor(fork.Low), highMemory = MemoryFor(fork.High);
            Span<T> low = fork.Low.Band is { } lowBand ? bands.Slice(lowBand * _points, _points) : lowMemory.Span;
            Span<T> high = fork.High.Band is { } highBand ? bands.Slice(highBand * _points, _points) : highMemory.Span;
            fork.Split.Apply(signal, default, low, high);
            Analyse(fork.High.Fork, high, bands);
            Analyse(fork.Low.Fork, low, bands);
        }
    }

    /// <summary>The adjoint's signal at a node: its band if it has one, or else made in the memory given.</summary>
    private ReadOnlySpan<T> Synthesise(Node node, ReadOnlySpan<T> bands, Span<T> memory)
    {
        if (node.Fork is null)
        {
            memory.Clear();
            return node.Band is { } band ? bands.Slice(band * _points, _points) : memory;
        }

        for (Fork? fork = node.Fork; fork is not null; fork = fork.Next)
        {
            using Scratch<T> lowMemory = MemoryFor(fork.Low);
            ReadOnlySpan<T> low = Synthesise(fork.Low, bands, lowMemory.Span);
            using Scratch<T> highMemory = MemoryFor(fork.High);
            Merge(fork, low, Synthesise(fork.High, bands, highMemory.Span), memory, ReferenceEquals(fork, node.Fork));
        }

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
            WeighForks(fork, weights, signal, result);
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

    // Every fork splits the signal before the last one writes the result.
    private void WeighForks(Fork fork, ReadOnlySpan<T> weights, ReadOnlySpan<T> signal, Span<T> result)
    {
        using Scratch<T> low = new(_points), high = new(_points);
        fork.Split.Apply(signal, default, low.Span, high.Span);
        Weigh(fork.High, weights, high.Span, high.Span);
        Weigh(fork.Low, weights, low.Span, low.Span);
        if (fork.Next is not null)
        {
            WeighForks(fork.Next, weights, signal, result);
        }

        Merge(fork, low.Span, high.Span, result, isFirst: fork.Next is null);
    }

    /// <summary>Writes what a fork's two signals give back to a sum, or adds it.</summary>
    private void Merge(Fork fork, ReadOnlySpan<T> low, ReadOnlySpan<T> high, Span<T> sum, bool isFirst)
    {
        using var term = new Scratch<T>(isFirst ? 0 : _points);
        fork.Merge.Apply(low, high, isFirst ? sum : term.Span, default);
        if (!isFirst)
        {
            Vectors<T>.AddScaled(1, term.Span, sum);
        }
    }

    private Scratch<T> MemoryFor(Node node) => new(node.Band is null ? _points : 0);

    /// <summary>At each frequency, the share of the energy that does not reach the coarse band.</summary>
    private DiagonalGram DetailGram()
    {
        double[] symbol = [0];
        for (int axis = 0; axis < _array.Rank; axis++)
        {
            int size = _array[axis], levels = _axes.Contains(axis) ? _levels : 0;
            double[] longer = new double[symbol.Length * size];
            for (int frequency = 0; frequency < size; frequency++)
            {
                double share = 0;
                for (int level = 0; level < levels; level++)
                {
                    long cycles = ((long)frequency << level) % size;
                    share = Either(share, _filters.DetailShare((double)Math.Min(cycles, size - cycles) / size));
                }

                for (int outer = 0; outer < symbol.Length; outer++)
                {
                    longer[(outer * size) + frequency] = Either(symbol[outer], share);
                }
            }

            symbol = longer;
        }

        return new(symbol, Domain.Shape.Squeezed());

        // 1 − (1 − first)(1 − second), without the cancellation that would lose small shares.
        static double Either(double first, double second) => first + ((1 - first) * second);
    }

    /// <summary>A signal in the tree: a band of the result, one that is split, or the dropped coarse band.</summary>
    private sealed record Node(int? Band, Fork? Fork = null);

    /// <summary>Two filters on a node's signal, and the fork that has the next two.</summary>
    private sealed record Fork(AxisFilter<T> Split, AxisFilter<T> Merge, Node Low, Node High, Fork? Next);
}
