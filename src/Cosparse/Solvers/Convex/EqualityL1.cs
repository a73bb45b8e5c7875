using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Minimises the ℓ1 penalty among the x that fit the data best, and debiases the answer where it can.</summary>
internal sealed class EqualityL1<T>(Workspace<T> work, Groups<T> groups, L1Limits limits)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A cosupport is read off at this many times the tolerance.
    private const double Margin = 3;

    private WeightedLeastSquares<T>? _step;

    public Answer<T> Solve() =>
        work.Geometry.IsDetermined && work.Bounds is null ? Exactly([.. work.BestFit.Estimate], 0)
        : work.Geometry.NullSpace is { } nullSpace && groups.AreSingle && work.Bounds is null ? ByInteriorPoint(nullSpace)
        : ByPrimalDual();

    private Answer<T> ByInteriorPoint(DenseFrame<T> nullSpace)
    {
        var solver = new InteriorPoint<T>(work, nullSpace, work.Rows.All().Weights);
        bool converged = solver.Run(InteriorPoint<T>.FinestGap, Math.Min(limits.Iterations, 100), L1Limits.Stage);
        T[] x = solver.Estimate;
        return converged && Debias(x, work.Rows.ZerosOf(x), work.Rows.Tolerance) is { } debiased
            ? Exactly(debiased, solver.Iterations)
            : limits.Conclude(x, converged, solver.Iterations);
    }

    private Answer<T> ByPrimalDual()
    {
        var solver = new PrimalDual<T>(work, groups, work.Geometry.LeastLambda == 0 ? work.BestFit.Estimate : PrimalDual<T>.SmoothStart(work));
        bool converged = false;

        // While the solution looks cosparse but does not debias, its small coefficients are not yet told from zeros.
        for (double tolerance = limits.Tolerance; !converged || tolerance > work.Rows.Tolerance / 20; tolerance /= 10)
        {
            if (!solver.Run(new(work.BestFit.Data), tolerance, limits.Iterations - solver.Iterations, L1Limits.Stage))
            {
                break;
            }

            converged = true;
            Cosupport<T> cosupport = work.Rows.ZerosOf(solver.Estimate, Margin * tolerance);
            if (Exactness.Dimension(work, cosupport) > (work.Geometry.IsDirect ? 1 : 0.5) * work.Geometry.Rank)
            {
                break;
            }

            if (Debias(solver.Estimate, cosupport, tolerance) is { } debiased)
            {
                return Exactly(debiased, solver.Iterations);
            }
        }

        return limits.Conclude([.. solver.Estimate], converged, solver.Iterations);
    }

    // Section 6.1 of Nam et al.: the signal that fits the data and is zero on the cosupport. It turns a few digits into
    // all that the precision holds. It counts only if it exists and is as good an ℓ1 solution as x.
    private T[]? Debias(ReadOnlySpan<T> x, Cosupport<T> cosupport, double tolerance)
    {
        _step ??= work.Geometry.NewLeastSquares();
        _step.StartFrom(x);
        T[] magnitudes = work.Rows.MagnitudesOf(x);
        double penalty = groups.Penalty(_step.Coefficients), zeroLevel = work.Rows.ZeroLevel(magnitudes, x), before = Largest();
        _step.Approach(cosupport.Weights, 0);
        if (Largest() > Math.Max(before / 4, zeroLevel))
        {
            return null;
        }

        _step.Solve(cosupport.Weights, 0);
        T[] debiased = [.. _step.Estimate];
        bool fits = work.Misfit(debiased, work.BestFit.Data) <= work.Rows.Tolerance * Vectors<T>.Norm(work.Data);
        return fits && Largest() <= zeroLevel && work.Clamp(debiased) <= work.Rows.Tolerance
            && groups.Penalty(_step.Coefficients) <= ((1 + tolerance) * penalty) + (zeroLevel * groups.Count)
            ? debiased
            : null;

        double Largest()
        {
            work.Rows.Singly.Lengths(_step.Coefficients, magnitudes);
            cosupport.Restrict(magnitudes);
            return Vectors<T>.MaxAbs(magnitudes);
        }
    }

    private Answer<T> Exactly(T[] x, int iterations)
    {
        Cosupport<T> cosupport = work.Rows.ZerosOf(x);
        StopReason reason = Exactness.Holds(work, cosupport) ? StopReason.Exact : StopReason.Converged;
        return new("l1", x, reason, iterations) { Cosupport = cosupport };
    }
}
