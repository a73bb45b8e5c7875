using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>One step's share of a cascade's weights, or of their gradient.</summary>
internal readonly ref struct StepWeights<T>(CascadeLayout layout, Span<T> all, int step)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Span<T> _all = all;

    public MatrixSpan<T> this[Part part] => new(All(part), layout.Shape(part).Rows, layout.Shape(part).Columns);

    public Span<T> All(Part part) => _all[layout.Of(part, step)];

    /// <summary>
    /// x ← x − λ(x − y) − Ωᵀφ, given the sum over patches that <see cref="CascadeStep{T, TV}"/> made.
    /// </summary>
    public void Advance(Span<T> x, ReadOnlySpan<T> y, PatchPlane<T> push)
    {
        double lambda = double.CreateTruncating(this[Part.Data][0, 0]);
        Vectors<T>.Combine(1 - lambda, x, lambda, y, x);
        push.AddTo(x, -layout.StepLength);
    }

    /// <summary>Removes each filter's mean in each plane, which makes the cascade blind to a constant there.</summary>
    public void CentreFilters()
    {
        for (int first = 0, taps = layout.Taps / layout.Planes; first < layout.Taps; first += taps)
        {
            Centre(this[Part.Analysis].Block(first, 0, taps, layout.Filters));
        }
    }

    private static void Centre(MatrixSpan<T> filters)
    {
        Span<T> sum = stackalloc T[filters.Columns];
        sum.Clear();
        for (int tap = 0; tap < filters.Rows; tap++)
        {
            Vectors<T>.AddScaled(1, filters.Row(tap), sum);
        }

        for (int tap = 0; tap < filters.Rows; tap++)
        {
            Vectors<T>.AddScaled(-1.0 / filters.Rows, sum, filters.Row(tap));
        }
    }
}
