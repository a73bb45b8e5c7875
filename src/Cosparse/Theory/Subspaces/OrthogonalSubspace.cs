using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>The null space of some rows of a multiple of an orthogonal transform: the span of the other rows.</summary>
internal sealed class OrthogonalSubspace(LinearOperator<double> transform, int[] rows) : Subspace(transform.Domain)
{
    private readonly int[] _others = transform.Range.RowsOutside(rows);
    private readonly double _squaredNorm = transform.Gram!.Largest;

    public override int? BasisSize => _others.Length * Signals.Planes;

    public override double ProjectionCost => 2 * Inquiry.CostOf(transform);

    public static bool Suits(LinearOperator<double> source) =>
        source.Range.Count == source.Domain.Count
        && source.Range.IsComplex == source.Domain.IsComplex
        && source.Gram is { IsExact: true, Values: [> 0] };

    public override bool TryProject(Span<double> x)
    {
        double[] coefficients = transform.Times(x);
        Vectors<double>.Multiply(transform.Range.Indicator(_others), coefficients, coefficients);
        Vectors<double>.Scale(1 / _squaredNorm, transform.AdjointTimes(coefficients), x);
        return true;
    }

    public override double[] BasisVector(int index)
    {
        (int plane, int other) = Math.DivRem(index, _others.Length);
        int place = (plane * Signals.Count) + _others[other];
        return transform.AdjointTimes(transform.Range.Unit(place, 1 / Math.Sqrt(_squaredNorm)));
    }

    protected override Quantity FindRealDimension() => Quantity.Exactly(BasisSize!.Value);
}
