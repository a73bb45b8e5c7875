using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The step that the pursuits share: minimise Σ wᵢ·(Ωx)ᵢ² + ‖y − Mx‖²/λ, or with λ = 0 the first term among the x
/// that fit y best. Each solve starts from the last, and moves as little as it can where the minimiser is not unique.
/// </summary>
internal abstract class WeightedLeastSquares<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>x.</summary>
    public abstract ReadOnlySpan<T> Estimate { get; }

    /// <summary>Ωx.</summary>
    public abstract ReadOnlySpan<T> Coefficients { get; }

    /// <summary>The distance of Mx from the best fit of the data.</summary>
    public abstract double Misfit { get; }

    /// <summary>Sets the point that the next solve starts from.</summary>
    public abstract void StartFrom(ReadOnlySpan<T> x);

    /// <summary>Solves well enough to tell large coefficients from small ones.</summary>
    public abstract void Approach(ReadOnlySpan<T> weights, double lambda);

    /// <summary>Solves to the working precision, and returns false if the iterations ran out first.</summary>
    public abstract bool Solve(ReadOnlySpan<T> weights, double lambda);
}
