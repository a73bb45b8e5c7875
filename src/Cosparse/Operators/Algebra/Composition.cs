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

    internal override string? UsersName => Join(_outer.UsersName, _inner.UsersName);

    internal override PaddedForm<T> Padded
    {
        get
        {
            // Leaving rows out is weighting them by zero.
            if (_outer.Picks is { } picks && IsIncreasing(picks) && _inner.Padded is { HasGroups: true } grouped)
            {
                return grouped.Keeping(picks);
            }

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
        if (!outer.Domain.Fits(inner.Range.Shape) || outer.Domain.IsComplex != inner.Range.IsComplex)
        {
            throw new InvalidInputException(
                $"An operator that takes {outer.Domain} values cannot follow one that gives {inner.Range}.");
        }

        return outer.IsDiagonal ? new RowWeighted<T>(outer, inner) : new Composition<T>(outer, inner);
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

    private static bool IsIncreasing(int[] rows) =>
        Enumerable.Range(0, rows.Length).Skip(1).All(i => rows[i] > rows[i - 1]);
}
