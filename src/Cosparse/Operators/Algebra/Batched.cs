using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// An operator on some axes of a larger array. The other axes count the items of a batch, which are moved to the
/// front so that each lies in one piece.
/// </summary>
internal sealed class Batched<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LinearOperator<T>[] _parts;
    private readonly int[] _axes;
    private readonly int _items;
    private readonly bool _isInPlace;
    private readonly Layout _signals;
    private readonly Layout _results;
    private readonly bool _isThreaded;

    private Batched(LinearOperator<T>[] parts, Shape shape, int[] axes, bool isInPlace)
        : base(parts[0].Domain with { Shape = shape }, RangeOf(parts[0].Range, shape, axes, isInPlace))
    {
        (_parts, _axes, _isInPlace) = (parts, axes, isInPlace);
        _items = AxisList.SizesOf(shape, AxisList.Others(shape, axes)).Count;
        _signals = new(parts[0].Domain, Domain.Shape, axes);
        _results = new(parts[0].Range, Range.Shape, isInPlace ? axes : []);

        // A user's code need not serve several threads, and a few large items do better to share out their own work.
        int length = Math.Max(parts[0].Domain.Length, parts[0].Range.Length);
        _isThreaded = IsBuiltIn && Elementwise.IsWorthThreads((long)length * _items)
            && !(Elementwise.IsWorthThreads(length) && _items < 2 * Environment.ProcessorCount);
    }

    private enum Product
    {
        Forward,
        Adjoint,
        Normal,
    }

    internal override string? UsersName => First.UsersName;

    internal override bool IsDiagonal => _parts.Length == 1 && First.IsDiagonal && (_isInPlace || _signals.IsInOrder);

    internal override DiagonalGram? Gram =>
        field ??= _parts.Length == 1 ? First.Gram?.Along(Domain.Shape, _axes) : null;

    internal override double? KnownSquaredNorm => _parts.Length == 1 ? First.KnownSquaredNorm : null;

    internal override bool HasOwnInverse => _parts.Length == 1 && First.HasOwnInverse;

    internal override PaddedForm<T> Padded
    {
        get
        {
            if (_isInPlace || _parts.Length > 1 || First.Padded is not { HasGroups: true } form)
            {
                return base.Padded;
            }

            (int[] rows, int step) = (form.AllRows(), form.Operator.Range.Count);
            IEnumerable<int> starts = Enumerable.Range(0, _items).Select(item => item * step);
            return new(
                new Batched<T>([form.Operator], Domain.Shape, _axes, isInPlace: false),
                form.Rows is null ? null : [.. starts.SelectMany(start => rows.Select(row => row + start))],
                [.. starts.SelectMany(start => form.Bundles.Select(b => b with { Start = b.Start + start }))]);
        }
    }

    private LinearOperator<T> First => _parts[0];

    /// <param name="parts">One operator for all items, or one for each, all between the same spaces.</param>
    /// <param name="shape">The shape of the larger array.</param>
    /// <param name="axes">Its axes that stand for the operator's own, in that order.</param>
    public static LinearOperator<T> Of(LinearOperator<T>[] parts, Shape shape, ReadOnlySpan<int> axes)
    {
        int[] sorted = AxisList.Check(shape, axes), own = axes.IsEmpty ? sorted : [.. axes];
        LinearOperator<T> first = parts[0];
        Shape item = AxisList.SizesOf(shape, own);
        if (shape.Count == 0 || !first.Domain.Fits(item))
        {
            throw new InvalidInputException(
                $"The operator takes {first.Domain.Shape}, but axes {string.Join(", ", own)} of {shape} " +
                $"{(shape.Count == 0 ? "are those of an empty array" : $"are {item}")}.");
        }

        // The members of a group must lie at equal steps, which other axes between them would upset.
        return new Batched<T>(parts, shape, own, first.Range.Shape.Rank == own.Length && !first.Padded.HasGroups);
    }

    internal override LinearOperator<T> Squared() =>
        new Batched<T>(Array.ConvertAll(_parts, part => part.Squared()), Domain.Shape, _axes, _isInPlace);

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) =>
        Run(Product.Normal, _signals, x, _signals, result);

    internal override Preconditioner<T> DampedInverse(double damping)
    {
        if (!HasOwnInverse)
        {
            return base.DampedInverse(damping);
        }

        Preconditioner<T> inverse = First.DampedInverse(damping);
        var one = new DelegateOperator<T>(First.Domain, First.Domain, Invert, Invert, UsersName);
        var each = new Batched<T>([one], Domain.Shape, _axes, isInPlace: false);
        return x =>
        {
            using var copy = new Scratch<T>(x.Length);
            x.CopyTo(copy.Span);
            each.Run(Product.Forward, _signals, copy.Span, _signals, x);
        };

        void Invert(ReadOnlySpan<T> item, Span<T> result)
        {
            item.CopyTo(result);
            inverse(result);
        }
    }

    internal override bool TryConnect(ReadOnlySpan<bool> chosen, Components components)
    {
        (int rows, int columns) = (First.Range.Count, First.Domain.Count);
        if (_parts.Length > 1 || !First.TryConnect(new bool[rows], new(columns)))
        {
            return false;
        }

        bool[] flags = new bool[chosen.Length];
        int[] places = new int[Domain.Count];
        _results.Gather.Apply<bool>(chosen, flags);
        _signals.Gather.Apply<int>([.. Enumerable.Range(0, places.Length)], places);
        for (int item = 0; item < _items; item++)
        {
            var own = new Components(columns);
            First.TryConnect(flags.AsSpan(item * rows, rows), own);
            for (int entry = 0; entry < columns; entry++)
            {
                components.Join(places[(item * columns) + entry], places[(item * columns) + own.RootOf(entry)]);
            }
        }

        return true;
    }

    internal override LinearOperator<T> OnReal() => Domain.IsComplex
        ? new Batched<T>(Array.ConvertAll(_parts, part => part.OnReal()), Domain.Shape, _axes, _isInPlace)
        : this;

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) =>
        Run(Product.Forward, _signals, x, _results, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) =>
        Run(Product.Adjoint, _results, y, _signals, result);

    private static Space RangeOf(Space item, Shape shape, int[] axes, bool isInPlace)
    {
        int[] sizes = isInPlace
            ? [.. shape.Sizes]
            : [.. AxisList.SizesOf(shape, AxisList.Others(shape, axes)).Sizes, .. item.Shape.Sizes];
        for (int i = 0; isInPlace && i < axes.Length; i++)
        {
            sizes[axes[i]] = item.Shape[i];
        }

        return item with { Shape = new(sizes) };
    }

    private void Run(Product product, Layout from, ReadOnlySpan<T> input, Layout to, Span<T> result)
    {
        using var gathered = new Scratch<T>(from.IsInOrder ? 0 : input.Length);
        using var made = new Scratch<T>(to.IsInOrder ? 0 : result.Length);
        if (!from.IsInOrder)
        {
            from.Gather.Apply(input, gathered.Span);
        }

        int perBlock = Math.Max(1, Elementwise.BlockLength / Math.Max(from.Item.Length, Math.Max(to.Item.Length, 1)));
        ReadOnlySpan<T> source = from.IsInOrder ? input : gathered.Span;
        var items = new Items(this, product, perBlock, from.Item, source, to.Item, to.IsInOrder ? result : made.Span);
        Workers.Run(items, Blocks.Count(_items, perBlock), _isThreaded);
        if (!to.IsInOrder)
        {
            to.Scatter.Apply<T>(made.Span, result);
        }
    }

    /// <summary>How the items lie in an array on one side of the operator.</summary>
    private sealed class Layout
    {
        public Layout(Space item, Shape shape, int[] axes)
        {
            int[] order = [.. AxisList.Others(shape, axes), .. axes];
            (Item, Gather) = (item, new(shape, order));
            Scatter = new(Gather.Result, AxisPermutation.Inverse(order));
        }

        public Space Item { get; }

        public AxisPermutation Gather { get; }

        public AxisPermutation Scatter { get; }

        public bool IsInOrder => Gather.IsIdentity;
    }

    private readonly ref struct Items(
        Batched<T> owner, Product product, int perBlock, Space from, ReadOnlySpan<T> input, Space to, Span<T> output)
        : IJob
    {
        private readonly ReadOnlySpan<T> _input = input;
        private readonly Span<T> _output = output;

        public void Run(int block)
        {
            // The planes of a complex item lie apart, and are joined in a buffer.
            (int reads, int writes) = (from.Count, to.Count);
            using Scratch<T> joined = new(from.IsComplex ? 2 * reads : 0), made = new(to.IsComplex ? 2 * writes : 0);
            for (int item = block * perBlock; item < Math.Min(owner._items, (block + 1) * perBlock); item++)
            {
                if (from.IsComplex)
                {
                    ComplexPlanes<T>.Of(_input, item, reads).CopyTo(ComplexPlanes<T>.Of(joined.Span));
                }

                Apply(
                    owner._parts[item % owner._parts.Length],
                    from.IsComplex ? joined.Span : _input.Slice(item * reads, reads),
                    to.IsComplex ? made.Span : _output.Slice(item * writes, writes));
                if (to.IsComplex)
                {
                    ComplexPlanes<T>.Of(made.Span).CopyTo(ComplexPlanes<T>.Of(_output, item, writes));
                }
            }
        }

        private void Apply(LinearOperator<T> part, ReadOnlySpan<T> values, Span<T> result)
        {
            switch (product)
            {
                case Product.Forward:
                    part.Apply(values, result);
                    break;
                case Product.Adjoint:
                    part.ApplyAdjoint(values, result);
                    break;
                default:
                    part.Normal(values, result);
                    break;
            }
        }
    }
}
