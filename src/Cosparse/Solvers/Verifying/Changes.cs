using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Measures changes to an estimate by the dimensions that they add to the subspace of its cosupport.</summary>
/// <remarks>
/// A signal that differs from the estimate by a change of several dimensions gives the same data only if its levels
/// happen to cancel. That is contrived for a large change, unless the levels are whole multiples of one number.
/// </remarks>
internal sealed class Changes<T>(Workspace<T> work, Cosupport<T> cosupport, T[] x)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int FewDimensions = 32;

    // Steps that are all multiples of this part of the least have whole levels behind them.
    private const int Parts = 12;

    private bool? _hasTies;

    /// <summary>The estimate's cosupport.</summary>
    public Cosupport<T> Cosupport => cosupport;

    /// <summary>The dimension of its subspace.</summary>
    public int Dimension { get; } = Exactness.Dimension(work, cosupport);

    /// <summary>The equations beyond that dimension. In general position M loses no change of this size.</summary>
    public int Spare => work.Equations.Rank - Dimension;

    /// <summary>The most dimensions of a change that counts as simple.</summary>
    public int Simple => HasTies ? Spare : Math.Min(Spare, Math.Max(FewDimensions, work.Equations.Rank / 2));

    /// <summary>The least coefficient that is no zero, as if Ω had a norm of 1; at most the size of x.</summary>
    public double LeastStep => Math.Min(
        Vectors<T>.MaxAbs(x), Steps.Length > 0 ? Steps[0] / Math.Sqrt(work.Rows.SquaredNorm) : double.MaxValue);

    /// <summary>Whether the estimate's steps are whole multiples of one size.</summary>
    public bool HasWholeSteps => Array.TrueForAll(Steps, IsWhole);

    /// <summary>Whether they are, or repeat. A constant is a dimension with no step.</summary>
    public bool HasTies => _hasTies ??= HasWholeSteps || CountDistinctSteps() < (Dimension / work.Signal.Planes) - 1;

    // The magnitudes of the coefficients outside the cosupport, in increasing order.
    private double[] Steps => field ??= FindSteps();

    /// <summary>The dimensions that a change adds, given its own zeros, which are overwritten.</summary>
    public int SizeOf(Cosupport<T> zeros)
    {
        zeros.IntersectWith(cosupport);
        return Exactness.Dimension(work, zeros) - Dimension;
    }

    private double[] FindSteps()
    {
        T[] magnitudes = work.Rows.MagnitudesOf(x), zeros = [.. magnitudes];
        cosupport.Restrict(zeros);
        Vectors<T>.Subtract(magnitudes, zeros, magnitudes);
        int[] places = AnalysisRows<T>.Above(magnitudes, 0);
        double[] sizes = new double[places.Length], ordered = new double[places.Length];
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = double.CreateTruncating(magnitudes[places[i]]);
        }

        int next = 0;
        foreach (int i in RadixOrder.Of(sizes))
        {
            ordered[next++] = sizes[i];
        }

        return ordered;
    }

    private int CountDistinctSteps()
    {
        (int distinct, double last) = (0, 0);
        foreach (double step in Steps)
        {
            distinct += step - last > work.Rows.Tolerance * step ? 1 : 0;
            last = step;
        }

        return distinct;
    }

    private bool IsWhole(double step) =>
        Parts * step / Steps[0] is var parts && Math.Abs(parts - Math.Round(parts)) <= work.Rows.Tolerance * parts;
}
