using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// The dual variable of the data term in <see cref="PrimalDualIteration{T}"/>. At the solution it is (Mx − y)/weight.
/// </summary>
internal sealed class DataDual<T>(LinearOperator<T> measurement)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Aligned<T> _dual = new(measurement.Range.Length);

    public double Length => Vectors<T>.Norm(_dual);

    /// <summary>gradient += Mᵀ·dual.</summary>
    public void AddTo(Span<T> gradient)
    {
        using var back = new Scratch<T>(gradient.Length);
        measurement.ApplyAdjoint(_dual, back.Span);
        Vectors<T>.AddScaled(1, back.Span, gradient);
    }

    /// <summary>Takes a relaxed proximal step at x, and returns the squared length of the plain step.</summary>
    public double Step(DataFit<T> term, ReadOnlySpan<T> x, double size, double relaxation)
    {
        using var scratch = new Scratch<T>(_dual.Length);
        Span<T> way = scratch.Span;
        measurement.Apply(x, way);
        if (term.Proximal is { } proximal)
        {
            // Moreau's identity gives the conjugate's map.
            using var nearest = new Scratch<T>(_dual.Length);
            Vectors<T>.Combine(1, way, 1 / size, _dual, nearest.Span);
            proximal(nearest.Span, 1 / (size * term.Weight));
            Vectors<T>.Combine(size, way, -size, nearest.Span, way);
        }
        else
        {
            FindGaussianStep(term, size, way);
        }

        Vectors<T>.AddScaled(relaxation, way, _dual);
        return Vectors<T>.Dot(way, way);
    }

    // Turns Mx into the dual's step.
    private void FindGaussianStep(DataFit<T> term, double size, Span<T> way)
    {
        Vectors<T>.Subtract(way, term.Data, way);
        Vectors<T>.Combine(size, way, 1, _dual, way);
        double shrink = term.Radius > 0
            ? Math.Max(0, 1 - (size * term.Radius / Vectors<T>.Norm(way)))
            : 1 / (1 + (size * term.Weight));
        Vectors<T>.Combine(shrink, way, -1, _dual, way);
    }
}
