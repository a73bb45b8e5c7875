using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>The null space of rows that are few enough to write out and factor.</summary>
internal sealed class DenseSubspace(LinearOperator<double> rows) : Subspace(rows.Domain)
{
    private readonly PivotedQr<double> _factors = new(rows.ToMatrix(), Inquiry.RankTolerance);
    private Matrix<double>? _basis;

    public override int? BasisSize => Inquiry.CanFactor(Signals.Length, Signals.Length) ? Nullity : null;

    public override double ProjectionCost => Inquiry.CostOf(rows) + (4.0 * _factors.Rank * Signals.Length);

    private int Nullity => Signals.Length - _factors.Rank;

    public override bool TryProject(Span<double> x)
    {
        if (Nullity == 0)
        {
            x.Clear();
        }
        else if (_factors.Rank > 0)
        {
            double[] seen = new double[x.Length];
            _factors.SolveLeastSquares(rows.Times(x), seen);
            Vectors<double>.Subtract(x, seen, x);
        }

        return true;
    }

    public override double[] BasisVector(int index) => [.. (_basis ??= _factors.Basis()).Row(_factors.Rank + index)];

    protected override Quantity FindRealDimension() => Quantity.Exactly(Nullity);
}
