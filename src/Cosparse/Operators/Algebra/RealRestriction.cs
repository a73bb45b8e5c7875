using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>A complex operator on real signals. Its adjoint keeps the real part.</summary>
/// <param name="complex">The operator.</param>
/// <param name="hasFastNormal">Whether its own normal operator is known to beat the two products.</param>
internal sealed class RealRestriction<T>(LinearOperator<T> complex, bool hasFastNormal = false) : LinearOperator<T>(
    complex.Domain with { IsComplex = false }, complex.Range)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override string? UsersName => complex.UsersName;

    internal override double? KnownSquaredNorm => complex.KnownSquaredNorm;

    internal override DiagonalGram? Gram => complex.Gram?.OnReal();

    internal override bool IsDense => complex.IsDense;

    internal override PaddedForm<T> Padded
    {
        get
        {
            PaddedForm<T> padded = complex.Padded;
            return padded with { Operator = padded.Operator.OnReal() };
        }
    }

    internal override LinearOperator<T> Squared() => complex.Squared().OnReal();

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result)
    {
        if (!hasFastNormal)
        {
            base.Normal(x, result);
            return;
        }

        using Scratch<T> whole = new(complex.Domain.Length), normal = new(complex.Domain.Length);
        x.CopyTo(whole.Span);
        whole.Span[x.Length..].Clear();
        complex.Normal(whole.Span, normal.Span);
        normal.Span[..result.Length].CopyTo(result);
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        using var whole = new Scratch<T>(complex.Domain.Length);
        x.CopyTo(whole.Span);
        whole.Span[x.Length..].Clear();
        complex.Apply(whole.Span, result);
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        using var whole = new Scratch<T>(complex.Domain.Length);
        complex.ApplyAdjoint(y, whole.Span);
        whole.Span[..result.Length].CopyTo(result);
    }

    private protected override LinearOperator<T> Restrict(int[] rows) => complex.Rows(rows).OnReal();
}
