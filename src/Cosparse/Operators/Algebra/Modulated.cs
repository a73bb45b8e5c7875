using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// x ↦ A·(signs·x). Flipping signs is orthogonal and its own inverse, so all that A offers carries over.
/// </summary>
internal sealed class Modulated<T>(LinearOperator<T> source, T[] signs) : LinearOperator<T>(source.Domain, source.Range)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T[] _planes = source.Domain.IsComplex ? [.. signs, .. signs] : signs;

    internal override string? UsersName => source.UsersName;

    internal override DiagonalGram? Gram => source.Gram?.Modulated(Array.ConvertAll(signs, double.CreateTruncating));

    internal override LinearOperator<T> Squared() => source.Squared();

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result)
    {
        using var flipped = new Scratch<T>(x.Length);
        Vectors<T>.Multiply(_planes, x, flipped.Span);
        source.Normal(flipped.Span, result);
        Vectors<T>.Multiply(_planes, result, result);
    }

    internal override LinearOperator<T> OnReal() => new Modulated<T>(source.OnReal(), signs);

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        using var flipped = new Scratch<T>(x.Length);
        Vectors<T>.Multiply(_planes, x, flipped.Span);
        source.Apply(flipped.Span, result);
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        source.ApplyAdjoint(y, result);
        Vectors<T>.Multiply(_planes, result, result);
    }

    private protected override LinearOperator<T> Restrict(int[] rows) => new Modulated<T>(source.Rows(rows), signs);
}
