using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The complex operator A + iB of two real ones.</summary>
internal sealed class ComplexPair<T>(LinearOperator<T> real, LinearOperator<T> imaginary) : LinearOperator<T>(
    real.Domain with { IsComplex = true }, real.Range with { IsComplex = true })
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LinearOperator<T> _real = real.OnComplex();
    private readonly LinearOperator<T> _imaginary = imaginary.OnComplex();

    internal override string? UsersName => _real.UsersName ?? _imaginary.UsersName;

    internal override bool IsDiagonal => _real.IsDiagonal && _imaginary.IsDiagonal;

    internal override bool IsDense => _real.IsDense;

    /// <summary>Known by the maker where the two parts commute, as those of a diagonal do.</summary>
    public DiagonalGram? KnownGram { get; init; }

    internal override DiagonalGram? Gram => KnownGram;

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        using var part = new Scratch<T>(result.Length);
        _real.Apply(x, result);
        _imaginary.Apply(x, part.Span);
        AddImaginary(1, part.Span, result);
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        using var part = new Scratch<T>(result.Length);
        _real.ApplyAdjoint(y, result);
        _imaginary.ApplyAdjoint(y, part.Span);
        AddImaginary(-1, part.Span, result);
    }

    // result += sign·i·part
    private static void AddImaginary(double sign, ReadOnlySpan<T> part, Span<T> result)
    {
        int half = result.Length / 2;
        Vectors<T>.AddScaled(-sign, part[half..], result[..half]);
        Vectors<T>.AddScaled(sign, part[..half], result[half..]);
    }
}
