using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>The null space of rows that are known only by their products.</summary>
/// <param name="rows">The operator with those rows alone.</param>
/// <param name="mostDimension">A proved bound on the real dimension.</param>
/// <param name="inquiry">The source of the probes.</param>
internal sealed class IterativeSubspace(LinearOperator<double> rows, double mostDimension, Inquiry inquiry)
    : Subspace(rows.Domain)
{
    private const int LeastSteps = 30;
    private const int MostSteps = 5000;
    private const int MostProbes = 16;
    private const double Reduction = 1e-13;

    private readonly int _steps = Inquiry.Affordable(2 * Inquiry.CostOf(rows), LeastSteps, MostSteps);
    private int _products;

    /// <summary>The work that the last projection took, since that depends on how the rows are conditioned.</summary>
    public override double ProjectionCost => Math.Max(LeastSteps, _products) * 2 * Inquiry.CostOf(rows);

    public override bool TryProject(Span<double> x)
    {
        double[] seen = new double[x.Length];
        _products = 0;
        Lsqr.Outcome outcome = Lsqr.Solve<double>(
            Count, rows.ApplyAdjoint, rows.Times(x), seen, new(_steps, Reduction), inquiry.Cancellation);
        Vectors<double>.Subtract(x, seen, x);
        return outcome != Lsqr.Outcome.Unfinished;
    }

    // The dimension is the projection's trace, which is the mean squared length of a projected Gaussian signal.
    protected override Quantity FindRealDimension()
    {
        double sum = 0, work = 0;
        int probes = 0;
        for (; probes < MostProbes && work < Inquiry.Work; probes++, work += ProjectionCost)
        {
            double[] probe = inquiry.Gaussian(Signals.Length);
            _ = TryProject(probe);
            sum += Vectors<double>.Dot(probe, probe);
        }

        double least = Math.Max(0, Signals.Length - rows.Range.Length);
        return Quantity.Estimated(Math.Round(sum / probes), least, Math.Min(mostDimension, Signals.Length));
    }

    private void Count(ReadOnlySpan<double> x, Span<double> result)
    {
        _products++;
        rows.Apply(x, result);
    }
}
