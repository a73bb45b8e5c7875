using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>M and Ω on one space of signals, with what the questions about the two have in common.</summary>
internal sealed class OperatorPair
{
    public OperatorPair(
        (LinearOperator<double> Measurement, LinearOperator<double> Analysis) matched, Inquiry inquiry) =>
        ((Measurement, Analysis), Inquiry) = (matched, inquiry);

    public LinearOperator<double> Measurement { get; }

    public LinearOperator<double> Analysis { get; }

    public Inquiry Inquiry { get; }

    /// <summary>The null space of M.</summary>
    public Subspace Unseen => field ??= Subspace.Of(Measurement, Inquiry);

    /// <summary>Whether the measurements alone are proved to fix x.</summary>
    public bool IsDetermined => Unseen.Dimension.Upper == 0;

    /// <summary>‖M‖².</summary>
    public Quantity SquaredNorm => field ??= Spectrum.OfGram(Measurement, Inquiry).Largest;

    public NullSpaceSystem System => field ??= NullSpaceSystem.Of(this);

    // The length below which the image of a unit signal under M is rounding.
    private double Level =>
        field > 0 ? field : field = Inquiry.RankTolerance * Math.Sqrt(Measurement.SquaredNormBound());

    /// <summary>Condition (8): whether M is one-to-one on a subspace.</summary>
    public bool? IsUniqueOn(Subspace subspace) =>
        IsDetermined || subspace.Dimension.Upper == 0 ? true
        : subspace.Dimension.Lower > Unseen.Rank.Upper ? false
        : subspace.CanMapBy(Measurement)
            ? RankOf(subspace.ImagesUnder(Measurement, Inquiry.Cancellation), Level) == subspace.BasisSize
            : null;

    /// <summary>Proposition 2: whether M is one-to-one on the sum of any two subspaces of this cosparsity.</summary>
    public bool? IsUniqueAt(int cosparsity, Quantity largestSum)
    {
        if (IsDetermined || largestSum.Upper == 0)
        {
            return true;
        }

        if (largestSum.Lower > Unseen.Rank.Upper)
        {
            return false;
        }

        int length = Analysis.Domain.Length;
        double count = Subsets.Count(Analysis.Range.Count, cosparsity);
        double size = 2 * largestSum.Upper * Analysis.Domain.Planes;
        double pairCost = Inquiry.CostOf(size, length) + Inquiry.CostOf(size, Measurement.Range.Length);
        if (count * (Subspace.CostOf(Analysis, cosparsity) + (count * pairCost / 2)) > 2 * Inquiry.Work)
        {
            return null;
        }

        Subspace[] all =
            [.. Subsets.All(Analysis.Range.Count, cosparsity).Select(rows => Subspace.Of(Analysis, rows, Inquiry))];
        if (!all.All(subspace => subspace.CanMapBy(Measurement)))
        {
            return null;
        }

        LinearOperator<double> identity = LinearOperator.Identity<double>(new(length));
        Matrix<double>[] bases = [.. all.Select(subspace => subspace.ImagesUnder(identity, Inquiry.Cancellation))];
        Matrix<double>[] images = [.. all.Select(subspace => subspace.ImagesUnder(Measurement, Inquiry.Cancellation))];
        return Enumerable.Range(0, all.Length).All(first => Enumerable.Range(0, first + 1).All(second =>
            RankOf(Stack(images[first], images[second]), Level)
            == RankOf(Stack(bases[first], bases[second]), Inquiry.RankTolerance)));
    }

    private static Matrix<double> Stack(Matrix<double> top, Matrix<double> bottom)
    {
        var both = new Matrix<double>(top.Rows + bottom.Rows, top.Columns);
        top.CopyTo(both);
        bottom.CopyTo(both.Block(top.Rows.., ..));
        return both;
    }

    // The level is absolute, since a matrix that holds nothing but rounding has no rank.
    private int RankOf(Matrix<double> rows, double level)
    {
        Inquiry.Cancellation.ThrowIfCancellationRequested();
        var factors = new PivotedQr<double>(rows);
        return Enumerable.Range(0, factors.Rank).Count(pivot => Math.Abs(factors.Lower[pivot, pivot]) > level);
    }
}
