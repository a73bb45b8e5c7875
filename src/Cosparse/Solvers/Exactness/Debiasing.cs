using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The debiasing of Nam et al., Section 6.1: given a cosupport read off an approximate solution, solve for the signal
/// that fits the data and is zero there. It turns a few digits into all that the precision holds.
/// </summary>
internal sealed class Debiasing<T>(Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private double _nextTry = 1e-2;

    private WeightedLeastSquares<T> Step => field ??= work.NewLeastSquares();

    /// <summary>
    /// Whether a pursuit that is this far from exact, as a share, should try: each time that has halved.
    /// </summary>
    public bool IsDue(double share)
    {
        bool isDue = share < _nextTry;
        _nextTry = isDue ? share / 2 : _nextTry;
        return isDue;
    }

    /// <summary>The signal near x that fits the data and is zero on the cosupport; null if there is none.</summary>
    public T[]? TryFrom(ReadOnlySpan<T> x, Cosupport<T> cosupport)
    {
        if (!work.Equations.IsDirect && work.SubspaceOf(cosupport).Dimension <= work.Equations.Rank / 4)
        {
            return TryWithinSubspace(x, cosupport);
        }

        Step.StartFrom(x);
        T[] magnitudes = work.Rows.MagnitudesOf(x);
        double zeroLevel = work.Rows.ZeroLevel(magnitudes, x), before = Remainder(cosupport, magnitudes);

        // On a true cosupport even a rough solve takes most of what is left, so a wrong one costs little.
        Step.Approach(cosupport.Weights, 0);
        if (Remainder(cosupport, magnitudes) > Math.Max(before / 4, zeroLevel))
        {
            return null;
        }

        Step.Solve(cosupport.Weights, 0);
        bool fits = Step.Misfit <= work.Rows.Tolerance * Vectors<T>.Norm(work.Data);
        return fits && Remainder(cosupport, magnitudes) <= zeroLevel && Exactness.IsClear(work, Step.Estimate)
            ? [.. Step.Estimate]
            : null;
    }

    /// <summary>The same, if it lies within the bounds and is too cosparse to fit the data by chance.</summary>
    public T[]? TryExact(ReadOnlySpan<T> x, Cosupport<T> cosupport) =>
        work.BestFit.IsExact && Exactness.Holds(work, cosupport) && TryFrom(x, cosupport) is { } exact
        && Exactness.Holds(work, exact) && work.BoundsCheck.Admits(exact)
            ? exact
            : null;

    // With few dimensions and a cheap projection, it is faster to keep the zeros and seek the data than the reverse.
    private T[]? TryWithinSubspace(ReadOnlySpan<T> start, Cosupport<T> cosupport)
    {
        T[] x = [.. start], data = work.BestFit.Data;
        work.SubspaceOf(cosupport).Project(x);
        double before = work.Misfit(x, data), allowed = work.Rows.Tolerance * Vectors<T>.Norm(work.Data);
        SubspaceLeastSquares<T> fit = work.LeastSquaresOn(cosupport);
        double residual = fit.Approach(data, x);
        if (residual > 4 * work.Rounding && residual <= Math.Max(before / 4, allowed))
        {
            residual = fit.Fit(data, x, floor: 4 * work.Rounding);
        }

        return residual <= allowed && (residual <= 1e-6 * allowed || !HidesStep(x)) && Exactness.IsClear(work, x)
            ? x
            : null;
    }

    // A residual that is small beside y may still be all that one small step gives.
    private bool HidesStep(T[] x)
    {
        var missing = new T[x.Length];
        work.Backproject(x, work.BestFit.Data, missing);
        double largest = Vectors<T>.MaxAbs(work.Rows.MagnitudesOf(missing)) / Math.Pow(work.Equations.MeanGain, 2);
        return largest > work.Rows.ZeroLevel(work.Rows.MagnitudesOf(x), x);
    }

    private double Remainder(Cosupport<T> cosupport, T[] magnitudes)
    {
        work.Rows.Singly.Lengths(Step.Coefficients, magnitudes);
        cosupport.Restrict(magnitudes);
        return Vectors<T>.MaxAbs(magnitudes);
    }
}
