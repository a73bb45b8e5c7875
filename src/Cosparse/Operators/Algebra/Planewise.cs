using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>A real operator on complex signals: it acts on the real and the imaginary plane alike.</summary>
internal sealed class Planewise<T>(LinearOperator<T> real) : LinearOperator<T>(
    real.Domain with { IsComplex = true }, real.Range with { IsComplex = true })
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int _columns = real.Domain.Count;
    private readonly int _rows = real.Range.Count;

    internal override string? UsersName => real.UsersName;

    internal override bool IsDiagonal => real.IsDiagonal;

    internal override int[]? Picks => real.Picks;

    internal override double? KnownSquaredNorm => real.KnownSquaredNorm;

    internal override bool HasOwnInverse => real.HasOwnInverse;

    internal override DiagonalGram? Gram => real.Gram;

    internal override bool IsIdentity => real.IsIdentity;

    internal override bool IsDense => real.IsDense;

    internal override PaddedForm<T> Padded
    {
        get
        {
            PaddedForm<T> padded = real.Padded;
            return padded with { Operator = padded.Operator.OnComplex() };
        }
    }

    internal override LinearOperator<T> Squared() => real.Squared().OnComplex();

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result)
    {
        real.Normal(x[.._columns], result[.._columns]);
        real.Normal(x[_columns..], result[_columns..]);
    }

    internal override void WeightedNormal(ReadOnlySpan<T> weights, ReadOnlySpan<T> x, Span<T> result)
    {
        real.WeightedNormal(weights[.._rows], x[.._columns], result[.._columns]);
        real.WeightedNormal(weights[_rows..], x[_columns..], result[_columns..]);
    }

    internal override Preconditioner<T> DampedInverse(double damping)
    {
        if (!HasOwnInverse)
        {
            return base.DampedInverse(damping);
        }

        Preconditioner<T> inverse = real.DampedInverse(damping);
        return x =>
        {
            inverse(x[.._columns]);
            inverse(x[_columns..]);
        };
    }

    internal override bool TryConnect(ReadOnlySpan<bool> chosen, Components components) =>
        real.TryConnect(chosen, components);

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        real.Apply(x[.._columns], result[.._rows]);
        real.Apply(x[_columns..], result[_rows..]);
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        real.ApplyAdjoint(y[.._rows], result[.._columns]);
        real.ApplyAdjoint(y[_rows..], result[_columns..]);
    }

    private protected override LinearOperator<T> Restrict(int[] rows) => real.Rows(rows).OnComplex();
}
