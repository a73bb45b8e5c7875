using System.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>g(Px), for a permutation P of the entries.</summary>
internal sealed record Reordered<T>(Prior<T> Inner, LinearOperator<T> Order) : AdaptedPrior<T, T>(Inner, Order.Domain)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected override void Change(ReadOnlySpan<T> x, Span<T> result) => Order.Apply(x, result);

    protected override void Undo(ReadOnlySpan<T> x, Span<T> result) => Order.ApplyAdjoint(x, result);
}
