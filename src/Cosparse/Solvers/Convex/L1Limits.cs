using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>When an ℓ1 iteration stops.</summary>
internal sealed record L1Limits(double Tolerance, int Iterations, string Stage = "ℓ1")
{
    /// <summary>The defaults. The cheaper an iteration is, the more digits a problem can afford.</summary>
    public static L1Limits For<T>(Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // 1 stands for a picture of 256×256, where three digits are all that shows.
        double cost = work.Geometry.IsDirect ? 0
            : work.Geometry.LeastLambda > 0 ? 1
            : Math.Min(1, work.Signal.Length / 65_536.0);
        double tolerance = Math.Max(1e-3 * cost, Math.Max(1e-5, 1000 * Vectors<T>.Epsilon));
        return new(tolerance, (int)(5000 / Math.Max(cost, 0.1)));
    }

    /// <summary>The answer of an iteration that ran under these limits.</summary>
    public Answer<T> Conclude<T>(T[] x, bool converged, int iterations)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        StopReason reason = converged ? StopReason.Converged : StopReason.IterationLimit;
        return new("l1", x, reason, iterations) { ZeroShare = Tolerance };
    }
}
