using System.Numerics;

namespace Cosparse.Operators;

/// <summary>An operator from two functions. Those of a user come with a name for errors.</summary>
internal sealed class DelegateOperator<T>(
    Space domain, Space range, LinearMap<T> forward, LinearMap<T> adjoint, string? usersName = null)
    : LinearOperator<T>(domain, range)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override string? UsersName => usersName;

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => forward(x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => adjoint(y, result);
}
