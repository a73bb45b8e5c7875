using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>A <see cref="PatchGrid{T}"/> as an ordinary operator, whose result holds every coefficient.</summary>
internal sealed class PatchOperator<T>(PatchGrid<T> grid) : LinearOperator<T>(new(grid.Picture), RangeOf(grid))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override LinearOperator<T> Squared() => new PatchOperator<T>(grid.Squared());

    internal override void WeightedNormal(ReadOnlySpan<T> weights, ReadOnlySpan<T> x, Span<T> result) =>
        grid.Sweep(x, new Weigh(weights), result);

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => grid.Sweep(x, new Store(result), []);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => grid.Sweep([], new Load(y), result);

    private static Space RangeOf(PatchGrid<T> grid)
    {
        var shape = new Shape(grid.AtomCount, grid.Rows, grid.Columns);
        _ = shape.Count;
        return new(shape);
    }

    private readonly ref struct Store(Span<T> all) : ICoefficientStep<T>
    {
        private readonly Span<T> _all = all;

        [MethodImpl(Kernel.Hot)]
        double ICoefficientStep<T>.Visit<TV>(in CoefficientTile<T> tile)
        {
            for (int atom = 0; atom < tile.AtomCount; atom++)
            {
                tile.Of(atom).CopyTo(_all[tile.StartOf(atom)..]);
            }

            return 0;
        }
    }

    private readonly ref struct Load(ReadOnlySpan<T> all) : ICoefficientStep<T>
    {
        private readonly ReadOnlySpan<T> _all = all;

        [MethodImpl(Kernel.Hot)]
        double ICoefficientStep<T>.Visit<TV>(in CoefficientTile<T> tile)
        {
            for (int atom = 0; atom < tile.AtomCount; atom++)
            {
                _all.Slice(tile.StartOf(atom), tile.Count).CopyTo(tile.Of(atom));
            }

            return 0;
        }
    }

    private readonly ref struct Weigh(ReadOnlySpan<T> weights) : ICoefficientStep<T>
    {
        private readonly ReadOnlySpan<T> _weights = weights;

        [MethodImpl(Kernel.Hot)]
        double ICoefficientStep<T>.Visit<TV>(in CoefficientTile<T> tile)
        {
            for (int atom = 0; atom < tile.AtomCount; atom++)
            {
                ReadOnlySpan<T> factors = _weights.Slice(tile.StartOf(atom), tile.Count);
                Span<T> values = tile.Of(atom);
                int i = 0;
                for (; i + TV.Count <= values.Length; i += TV.Count)
                {
                    (TV.Load(in factors[0], i) * TV.Load(in values[0], i)).Store(ref values[0], i);
                }

                for (; i < values.Length; i++)
                {
                    values[i] *= factors[i];
                }
            }

            return 0;
        }
    }
}
