using System.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>Minimises ‖data − Mx‖ over the signals x that are zero on a cosupport, for any data.</summary>
internal abstract class SubspaceLeastSquares<T>(Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // With up to this many dimensions, a product with M for each costs less than the iterations of a few solves.
    private const int FewDimensions = 64;
    private const long MostEntries = 1 << 24;

    /// <summary>The share of its data to which <see cref="RemoveFit"/> is accurate.</summary>
    public abstract double Accuracy { get; }

    /// <summary>The condition number of Ω_Λ: the factor by which rounding in Ω tilts the subspace.</summary>
    public double Condition { get; private set; } = 1;

    protected Workspace<T> Work => work;

    public static SubspaceLeastSquares<T> On(Workspace<T> work, Cosupport<T> cosupport, Subspace<T> subspace)
    {
        bool isFew = subspace.Dimension <= FewDimensions && subspace.Dimension * (long)work.Data.Length <= MostEntries;
        SubspaceLeastSquares<T> solver = subspace.HasBasis && (isFew || work.Equations.IsDirect)
            ? new FactoredSubspaceLeastSquares<T>(work, subspace)
            : subspace.Dimension is null ? new IterativeSubspaceLeastSquares<T>(work, cosupport)
            : new IterativeSubspaceLeastSquares<T>(work, subspace);
        solver.Condition = subspace.Condition;
        return solver;
    }

    /// <summary>Moves x to the best fit of the data, or until the residual is down to a floor.</summary>
    /// <returns>The residual, with what is left of x on the cosupport in the units of the data.</returns>
    public abstract double Fit(ReadOnlySpan<T> data, Span<T> x, double floor = 0);

    /// <summary>Moves x most of the way to that fit, and returns the residual.</summary>
    public virtual double Approach(ReadOnlySpan<T> data, Span<T> x) => Fit(data, x);

    /// <summary>Subtracts their best fit from the data, and returns the length of the signal that gives it.</summary>
    public abstract double RemoveFit(Span<T> data);

    /// <summary>Whether M was shown to lose no signal of the subspace.</summary>
    public abstract bool IsInjective();
}
