using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>x ↦ factors·x, entry by entry.</summary>
internal sealed class Diagonal<T>(Shape shape, T[] factors) : LinearOperator<T>(new(shape), new(shape))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override bool IsDiagonal => true;

    internal override DiagonalGram? Gram => new([.. factors.Select(double.CreateTruncating).Select(f => f * f)]);

    public static LinearOperator<T> Of(NdArray<T> factors)
    {
        var real = new Diagonal<T>(factors.Shape, factors.Real.ToArray());
        if (!factors.IsComplex)
        {
            return real;
        }

        var imaginary = new Diagonal<T>(factors.Shape, factors.Imaginary.ToArray());
        return new ComplexPair<T>(real, imaginary) { KnownGram = real.Gram?.Plus(imaginary.Gram) };
    }

    internal override LinearOperator<T> Squared() =>
        new Diagonal<T>(Domain.Shape, Array.ConvertAll(factors, f => f * f));

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => Vectors<T>.Multiply(factors, x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => Forward(y, result);
}
