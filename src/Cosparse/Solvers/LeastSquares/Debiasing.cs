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

    private WeightedLeastSquares<T> Step => field ??= work.Geometry.NewLeastSquares();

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

    private double Remainder(Cosupport<T> cosupport, T[] magnitudes)
    {
        work.Rows.Singly.Lengths(Step.Coefficients, magnitudes);
        cosupport.Restrict(magnitudes);
        return Vectors<T>.MaxAbs(magnitudes);
    }
}
