using System.Numerics;

namespace Cosparse.Operators;

/// <summary>An operator from a user's two functions.</summary>
internal sealed class DelegateOperator<T>(Space domain, Space range, LinearMap<T> forward, LinearMap<T> adjoint)
    : LinearOperator<T>(domain, range)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => forward(x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => adjoint(y, result);
}
