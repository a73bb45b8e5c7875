using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>When an ℓ1 iteration stops.</summary>
internal sealed record L1Limits(double Tolerance, int Iterations, string Stage = "ℓ1")
{
    /// <summary>Whether to stop at the tolerance even where little noise would deserve more digits.</summary>
    public bool IsFirm { get; init; }

    /// <summary>The defaults. Small problems can afford more digits than a picture shows.</summary>
    public static L1Limits For<T>(Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T> => AtCost<T>(work.Equations.IsDirect ? 0 : 1);

    /// <summary>The defaults for one solve alone, which can afford more digits the shorter the signal is.</summary>
    public static L1Limits ForOne<T>(Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        work is { Equations: { IsDirect: false, LeastLambda: 0 }, Bounds: null }
            ? AtCost<T>(Math.Min(1, work.Signal.Length / 65_536.0))
            : For(work);

    /// <summary>The answer of an iteration that ran under these limits.</summary>
    public Answer<T> Conclude<T>(T[] x, bool converged, int iterations)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        StopReason reason = converged ? StopReason.Converged : StopReason.IterationLimit;
        return new("l1", x, reason, iterations) { ZeroShare = Tolerance };
    }

    // A cost of 1 is that of a 256×256 picture.
    private static L1Limits AtCost<T>(double cost)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(Math.Max(1e-3 * cost, Math.Max(1e-5, 1000 * Vectors<T>.Epsilon)), (int)(5000 / Math.Max(cost, 0.1)));
}
