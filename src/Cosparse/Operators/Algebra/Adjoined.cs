using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>Aᴴ.</summary>
/// <param name="source">A.</param>
/// <param name="shape">The shape of the signal, which has as many entries as A has rows.</param>
internal sealed class Adjoined<T>(LinearOperator<T> source, Shape shape)
    : LinearOperator<T>(source.Range with { Shape = shape }, source.Domain)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override string? UsersName => source.UsersName;

    internal override bool IsDense => source.IsDense;

    internal override bool IsDiagonal => source.IsDiagonal;

    /// <summary>AAᴴ is AᴴA for a multiple of a unitary transform, and for a diagonal.</summary>
    internal override DiagonalGram? Gram =>
        Domain.Length == Range.Length && source.Gram is { IsExact: true } gram
        && (gram.Values.Length == 1 || IsDiagonal)
            ? gram
            : null;

    internal override double? KnownSquaredNorm => source.KnownSquaredNorm ?? source.Gram?.Largest;

    internal override LinearOperator<T> Squared() => new Adjoined<T>(source.Squared(), Domain.Shape);

    internal override Matrix<T> ToMatrix() => IsDense ? source.ToMatrix().Transposed() : base.ToMatrix();

    internal override LinearOperator<T> Adjointed() => Domain.Shape == source.Range.Shape ? source : base.Adjointed();

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => source.ApplyAdjoint(x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => source.Apply(y, result);
}
