using System.Numerics;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// Minimises the ℓ1 penalty among the x that fit the data best, and debiases the answer where it can.
/// </summary>
internal sealed class EqualityL1<T>(Workspace<T> work, Groups<T> groups, L1Limits limits)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A cosupport is read off at this many times the tolerance.
    private const double Margin = 3;

    private readonly Debiasing<T> _debiasing = new(work);

    public Answer<T> Solve()
    {
        if (work.Equations.IsDetermined && work.Bounds is null)
        {
            return Exactly(work, [.. work.BestFit.Estimate], 0);
        }

        var solver = new WeightedL1<T>(work, groups, radius: 0, limits);
        double finest = work.Rows.Tolerance / Margin, first = solver.IsPrecise ? finest : limits.Tolerance;
        bool converged = false;

        // While the solution looks cosparse but does not debias, its small coefficients are not yet told from zeros.
        for (double tolerance = first; !converged || tolerance >= finest; tolerance /= 10)
        {
            if (!solver.Run([], tolerance, limits.Iterations - solver.Iterations))
            {
                break;
            }

            converged = true;
            Cosupport<T> cosupport = work.Rows.ZerosOf(solver.Estimate, Margin * tolerance);
            if (!solver.IsPrecise
                && Exactness.Dimension(work, cosupport) > (work.Equations.IsDirect ? 1 : 0.5) * work.Equations.Rank)
            {
                break;
            }

            if (Debias(solver.Estimate, cosupport, tolerance) is { } debiased)
            {
                return Exactly(work, debiased, solver.Iterations);
            }
        }

        return limits.Conclude<T>([.. solver.Estimate], converged, solver.Iterations);
    }

    // The debiased signal counts only if it is as good an ℓ1 solution as x.
    private T[]? Debias(ReadOnlySpan<T> x, Cosupport<T> cosupport, double tolerance) =>
        _debiasing.TryFrom(x, cosupport) is { } debiased
        && work.Clamp(debiased) <= work.Rows.Tolerance
        && PenaltyOf(debiased) <= ((1 + tolerance) * PenaltyOf(x)) + (groups.Count * work.Rows.ZeroLevel([], x))
            ? debiased
            : null;

    private double PenaltyOf(ReadOnlySpan<T> x) => work.Rows.PenaltyOf(x, groups);

    /// <summary>The answer for an x that is known to the working precision.</summary>
    public static Answer<T> Exactly(Workspace<T> work, T[] x, int iterations) =>
        new("l1", x, Exactness.Holds(work, x) ? StopReason.Exact : StopReason.Converged, iterations);
}
