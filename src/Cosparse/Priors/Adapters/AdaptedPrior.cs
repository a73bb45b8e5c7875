using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>
/// A prior that sees each signal after a change of form which keeps its length, and is undone afterwards.
/// </summary>
internal abstract record AdaptedPrior<T, TInner>(Prior<TInner> Inner, Space Outer)
    : WrappingPrior<T, TInner>(Inner, Outer)
    where T : unmanaged, IFloatingPointIeee754<T>
    where TInner : unmanaged, IFloatingPointIeee754<TInner>
{
    protected internal override void Proximal(ReadOnlySpan<T> point, double strength, Span<T> result)
    {
        using Scratch<TInner> seen = Seen(point), found = new(result.Length);
        Inner.Proximal(seen.Span, strength, found.Span);
        Undo(found.Span, result);
    }

    protected internal override double Gradient(ReadOnlySpan<T> x, double weight, Span<T> gradient)
    {
        using Scratch<TInner> seen = Seen(x), found = new(gradient.Length);
        double value = Inner.Gradient(seen.Span, weight, found.Span);
        Undo(found.Span, gradient);
        return value;
    }

    internal override Prior<T> Start(Scales scales, ReadOnlySpan<T> x)
    {
        using Scratch<TInner> seen = Seen(x);
        return this with { Inner = Inner.Start(scales, seen.Span) };
    }

    internal override bool Observe(int iteration, ReadOnlySpan<T> x)
    {
        using Scratch<TInner> seen = Seen(x);
        return Inner.Observe(iteration, seen.Span);
    }

    protected abstract void Change(ReadOnlySpan<T> x, Span<TInner> result);

    protected abstract void Undo(ReadOnlySpan<TInner> x, Span<T> result);

    private Scratch<TInner> Seen(ReadOnlySpan<T> x)
    {
        var seen = new Scratch<TInner>(x.Length);
        Change(x, seen.Span);
        return seen;
    }
}
