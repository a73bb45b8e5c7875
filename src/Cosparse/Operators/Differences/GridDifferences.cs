using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// Differences on a grid in padded form: a whole grid for each stencil, such as x[i + offset] − x[i], with zeros where
/// it reaches outside. Every loop then runs over flat memory, whatever the number of axes.
/// </summary>
internal sealed class GridDifferences<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Stencil[] _stencils;
    private readonly int _points;

    // The stencils' weights, or their squares in the operator of squared entries.
    private readonly double[][] _weights;

    public GridDifferences(Shape shape, Stencil[] stencils)
        : this(shape, stencils, Array.ConvertAll(stencils, stencil => stencil.Weights))
    {
    }

    private GridDifferences(Shape shape, Stencil[] stencils, double[][] weights)
        : base(new(shape), new(new(stencils.Length, shape.Count))) =>
        (_stencils, _points, _weights) = (stencils, shape.Count, weights);

    private enum Product
    {
        Forward,
        Adjoint,
        WeightedNormal,
    }

    /// <summary>This operator with the places of its true rows.</summary>
    public PaddedForm<T> Form
    {
        [MethodImpl(Kernel.Hot)]
        get
        {
            var rows = new List<int>(Range.Count);
            for (int k = 0; k < _stencils.Length; k++)
            {
                // The last point is on every stencil's border.
                int point = 0;
                foreach (int border in _stencils[k].Border)
                {
                    for (; point < border; point++)
                    {
                        rows.Add((k * _points) + point);
                    }

                    point++;
                }
            }

            return new(this, [.. rows], [new(0, _points, _stencils.Length)]);
        }
    }

    /// <summary>Differences that wrap around have more rows, so their Fourier symbol is an upper bound.</summary>
    internal override DiagonalGram? Gram
    {
        get
        {
            if (field is null)
            {
                double[] symbol = new double[_points];
                Array.ForEach(_stencils, stencil => stencil.AddSymbol(symbol));
                field = new(symbol, Domain.Shape.Squeezed(), IsExact: false);
            }

            return field;
        }
    }

    private bool IsFirstOrder => _stencils[0].Offsets.Length == 2;

    internal override LinearOperator<T> Squared()
    {
        var sums = new GridDifferences<T>(
            Domain.Shape, _stencils, Array.ConvertAll(_weights, weights => Array.ConvertAll(weights, w => w * w)));
        return new DelegateOperator<T>(Domain, Range, sums.Forward, sums.Adjoint);
    }

    internal override void WeightedNormal(ReadOnlySpan<T> weights, ReadOnlySpan<T> x, Span<T> result)
    {
        if (IsFirstOrder)
        {
            Run(new(this, Product.WeightedNormal, x, weights, result));
        }
        else
        {
            base.WeightedNormal(weights, x, result);
        }
    }

    [MethodImpl(Kernel.Hot)]
    internal override bool TryConnect(ReadOnlySpan<bool> chosen, Components components)
    {
        for (int k = 0; IsFirstOrder && k < _stencils.Length; k++)
        {
            ReadOnlySpan<bool> own = chosen.Slice(k * _points, _points);
            for (int point = 0, offset = _stencils[k].Offsets[1]; point < own.Length; point++)
            {
                if (own[point])
                {
                    components.Join(point, point + offset);
                }
            }
        }

        return IsFirstOrder;
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) =>
        Run(new(this, Product.Forward, x, default, result));

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) =>
        Run(new(this, Product.Adjoint, default, y, result));

    private void Run(Blocks blocks) =>
        Workers.Run(blocks, Elementwise.BlocksOf(_points), Elementwise.IsWorthThreads(_points));

    /// <summary>One block of points at a time, so that it stays in the cache from one stencil to the next.</summary>
    private readonly ref struct Blocks(
        GridDifferences<T> owner, Product product, ReadOnlySpan<T> signal, ReadOnlySpan<T> rows, Span<T> result) : IJob
    {
        private readonly ReadOnlySpan<T> _signal = signal;
        private readonly ReadOnlySpan<T> _rows = rows;
        private readonly Span<T> _result = result;

        public void Run(int block)
        {
            int points = owner._points;
            int start = block * Elementwise.BlockLength, end = Math.Min(points, start + Elementwise.BlockLength);
            if (product != Product.Forward)
            {
                _result[start..end].Clear();
            }

            for (int k = 0; k < owner._stencils.Length; k++)
            {
                (int[] offsets, double[] weights) = (owner._stencils[k].Offsets, owner._weights[k]);
                switch (product)
                {
                    case Product.Forward:
                        Span<T> differences = _result.Slice(k * points, points);
                        Differentiate(offsets, weights, Reached(offsets, 0, start, end), differences);
                        ClearBorder(owner._stencils[k].Border, start, end, differences);
                        break;
                    case Product.Adjoint:
                        for (int tap = 0; tap < offsets.Length; tap++)
                        {
                            Range read = Reached(offsets, offsets[tap], start, end);
                            Vectors<T>.AddScaled(
                                weights[tap], Shifted(_rows[(k * points)..], read, -offsets[tap]), _result[read]);
                        }

                        break;
                    default:
                        (int offset, double gain) = (offsets[1], weights[1] * weights[1]);
                        Range ahead = Reached(offsets, 0, start, end), behind = Reached(offsets, offset, start, end);
                        AddPull(gain, _rows[(k * points)..][ahead], ahead, offset);
                        AddPull(gain, Shifted(_rows[(k * points)..], behind, -offset), behind, -offset);
                        break;
                }
            }
        }

        private static ReadOnlySpan<T> Shifted(ReadOnlySpan<T> values, Range range, int shift) =>
            range.Start.Value == range.End.Value
                ? default
                : values[(range.Start.Value + shift)..(range.End.Value + shift)];

        private static void ClearBorder(int[] border, int start, int end, Span<T> differences)
        {
            int found = Array.BinarySearch(border, start);
            for (int i = found < 0 ? ~found : found; i < border.Length && border[i] < end; i++)
            {
                differences[border[i]] = T.Zero;
            }
        }

        /// <summary>The block's entries at an offset from a point whose whole stencil lies within memory.</summary>
        private Range Reached(int[] offsets, int offset, int start, int end)
        {
            int first = Math.Clamp(offset - offsets[0], start, end);
            return first..Math.Clamp(owner._points - offsets[^1] + offset, first, end);
        }

        private void Differentiate(int[] offsets, double[] weights, Range points, Span<T> differences)
        {
            ReadOnlySpan<T> first = Shifted(_signal, points, offsets[0]), second = Shifted(_signal, points, offsets[1]);
            Vectors<T>.Combine(weights[1], second, weights[0], first, differences[points]);
            for (int tap = 2; tap < offsets.Length; tap++)
            {
                Vectors<T>.AddScaled(weights[tap], Shifted(_signal, points, offsets[tap]), differences[points]);
            }
        }

        private void AddPull(double gain, ReadOnlySpan<T> weights, Range points, int shift) => Elementwise.For<T, Pull>(
            weights.Length,
            new(Vectors<T>.Of(gain), weights, _signal[points], Shifted(_signal, points, shift), _result[points]));
    }

    /// <summary>sum += gain·weight·(own − neighbour).</summary>
    private readonly ref struct Pull(
        T gain, ReadOnlySpan<T> weights, ReadOnlySpan<T> own, ReadOnlySpan<T> neighbours, Span<T> sum)
        : IStep<T>
    {
        private readonly ref T _weights = ref Vectors<T>.First(weights, sum.Length);
        private readonly ref T _own = ref Vectors<T>.First(own, sum.Length);
        private readonly ref T _neighbours = ref Vectors<T>.First(neighbours, sum.Length);
        private readonly ref T _sum = ref Vectors<T>.First(sum, sum.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV difference = TV.Create(gain) * (TV.Load(in _own, i) - TV.Load(in _neighbours, i));
            TV.MultiplyAdd(TV.Load(in _weights, i), difference, TV.Load(in _sum, i)).Store(ref _sum, i);
            return default;
        }
    }
}
