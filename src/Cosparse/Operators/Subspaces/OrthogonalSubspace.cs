using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The null space of some rows of a multiple of an orthogonal transform: the span of the other rows.</summary>
internal sealed class OrthogonalSubspace<T>(LinearOperator<T> transform, bool[] chosen) : Subspace<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LinearOperator<T> _others =
        transform.Rows([.. Enumerable.Range(0, chosen.Length).Where(row => !chosen[row])]);
    private readonly double _squaredNorm = transform.Gram!.Largest;

    public override int? Dimension => _others.Range.Length;

    public static bool Suits(LinearOperator<T> source) =>
        source.Range.Length == source.Domain.Length && source.Gram is { IsExact: true, Values: [> 0] };

    public override bool Project(Span<T> x)
    {
        using var normal = new Scratch<T>(x.Length);
        _others.Normal(x, normal.Span);
        Vectors<T>.Scale(1 / _squaredNorm, normal.Span, x);
        return true;
    }

    public override void GetBasisVector(int index, Span<T> vector)
    {
        var unit = new T[_others.Range.Length];
        unit[index] = Vectors<T>.Of(1 / Math.Sqrt(_squaredNorm));
        _others.ApplyAdjoint(unit, vector);
    }
}
