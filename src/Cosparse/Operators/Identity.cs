using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>x ↦ x.</summary>
internal sealed class Identity<T>(Shape shape) : LinearOperator<T>(new(shape), new(shape))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override bool IsDiagonal => true;

    internal override bool IsIdentity => true;

    internal override DiagonalGram? Gram => new([1]);

    internal override LinearOperator<T> Squared() => this;

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) => x.CopyTo(result);

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => x.CopyTo(result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => y.CopyTo(result);

    private protected override LinearOperator<T> Restrict(int[] rows) => new Gather<T>(Domain.Shape, rows);
}
