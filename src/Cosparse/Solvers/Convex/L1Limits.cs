using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>When an ℓ1 iteration stops.</summary>
internal sealed record L1Limits(double Tolerance, int Iterations)
{
    public const string Stage = "ℓ1";

    /// <summary>The answer of an iteration that ran under these limits.</summary>
    public Answer<T> Conclude<T>(T[] x, bool converged, int iterations)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new("l1", x, converged ? StopReason.Converged : StopReason.IterationLimit, iterations) { ZeroShare = Tolerance };
}
