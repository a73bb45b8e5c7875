using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Keeps the step size ρ of <see cref="PrimalDualIteration{T}"/> near the ratio of how far the dual and the
/// coefficients travel, which makes the two converge alike (the primal weight of Applegate et al.'s PDLP). Changes come
/// at ever longer intervals, so the iteration still converges. Balancing the residuals instead can drive ρ to zero.
/// </summary>
internal sealed class StepBalance<T>(int length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Aligned<T> _dual = new(length);
    private readonly Aligned<T> _coefficients = new(length);
    private int _due;

    public void Restart() => _due = 0;

    public bool IsDue(int iterations) => iterations >= _due;

    /// <summary>The next step size, from the present one and the present state.</summary>
    /// <param name="rho">The present step size.</param>
    /// <param name="iterations">The iterations of this run so far.</param>
    /// <param name="dual">The dual of the penalty.</param>
    /// <param name="coefficients">Ωx.</param>
    /// <param name="otherTravel">How far any other dual has moved since the last call, in the same units.</param>
    public double Next(
        double rho, int iterations, ReadOnlySpan<T> dual, ReadOnlySpan<T> coefficients, double otherTravel)
    {
        double travel = double.Hypot(Vectors<T>.Distance(dual, _dual), otherTravel);
        double ratio = _due == 0 ? rho : travel / Vectors<T>.Distance(coefficients, _coefficients);
        dual.CopyTo(_dual);
        coefficients.CopyTo(_coefficients);
        _due = iterations + (iterations / 2) + 5;
        return ratio is > 0 and < double.PositiveInfinity ? rho * Math.Clamp(Math.Sqrt(ratio / rho), 0.25, 4) : rho;
    }
}
