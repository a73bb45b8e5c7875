using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// How ℓ1 treats the data: ‖y − Mx‖²/(2·Weight) if the weight is above zero, and otherwise the constraint
/// ‖y − Mx‖ ≤ Radius, which with a radius of zero is an equality.
/// </summary>
internal sealed record DataFit<T>(T[] Data, double Weight = 0, double Radius = 0)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The proximal map of a cost on Mx that takes the place of ½‖y − Mx‖².</summary>
    public ProximalMap<T>? Proximal { get; init; }

    public bool IsEquality => Weight == 0 && Radius == 0;
}
