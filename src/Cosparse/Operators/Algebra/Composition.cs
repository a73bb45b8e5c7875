using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>outer · inner.</summary>
internal sealed class Composition<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LinearOperator<T> _outer;
    private readonly LinearOperator<T> _inner;

    private Composition(LinearOperator<T> outer, LinearOperator<T> inner)
        : base(inner.Domain, outer.Range) => (_outer, _inner) = (outer, inner);

    internal override PaddedForm<T> Padded
    {
        get
        {
            PaddedForm<T> outer = _outer.Padded;
            return outer with { Operator = new Composition<T>(outer.Operator, _inner) };
        }
    }

    /// <summary>Composes two operators. A real one next to a complex one acts on both planes.</summary>
    public static LinearOperator<T> Of(LinearOperator<T> outer, LinearOperator<T> inner)
    {
        ArgumentNullException.ThrowIfNull(outer);
        ArgumentNullException.ThrowIfNull(inner);
        outer = inner.Range.IsComplex ? outer.OnComplex() : outer;
        inner = outer.Domain.IsComplex ? inner.OnComplex() : inner;
        outer = inner.Range.IsComplex ? outer : outer.OnReal();
        return outer.Domain.Fits(inner.Range.Shape) && outer.Domain.IsComplex == inner.Range.IsComplex
            ? new Composition<T>(outer, inner)
            : throw new InvalidInputException(
                $"An operator that takes {outer.Domain} values cannot follow one that gives {inner.Range}.");
    }

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result)
    {
        using var between = new Scratch<T>(_inner.Range.Length);
        using var normal = new Scratch<T>(_inner.Range.Length);
        _inner.Apply(x, between.Span);
        _outer.Normal(between.Span, normal.Span);
        _inner.ApplyAdjoint(normal.Span, result);
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        using var between = new Scratch<T>(_inner.Range.Length);
        _inner.Apply(x, between.Span);
        _outer.Apply(between.Span, result);
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        using var between = new Scratch<T>(_inner.Range.Length);
        _outer.ApplyAdjoint(y, between.Span);
        _inner.ApplyAdjoint(between.Span, result);
    }
}
