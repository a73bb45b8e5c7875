using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>When an ℓ1 iteration stops.</summary>
internal sealed record L1Limits(double Tolerance, int Iterations, string Stage = "ℓ1")
{
    /// <summary>The defaults. Small problems can afford more digits than a picture shows.</summary>
    public static L1Limits For<T>(Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        work.Geometry.IsDirect ? new(Math.Max(1e-5, 1000 * Vectors<T>.Epsilon), 50_000) : new(1e-3, 5000);

    /// <summary>The answer of an iteration that ran under these limits.</summary>
    public Answer<T> Conclude<T>(T[] x, bool converged, int iterations)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        StopReason reason = converged ? StopReason.Converged : StopReason.IterationLimit;
        return new("l1", x, reason, iterations) { ZeroShare = Tolerance };
    }
}
