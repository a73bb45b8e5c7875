using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// ICDE, from Song et al., "Sparse Analysis Recovery via Iterative Cosupport Detection Estimation". It takes turns to
/// detect a cosupport from the estimate and to estimate the signal on that cosupport. Unlike GAP, it detects among all
/// rows each time, so a row that was dropped in error can return.
/// </summary>
/// <remarks>
/// It stops at an exact estimate, or when the coefficients on the cosupport vanish. It meets a given noise level as
/// GAPn does, and with none given it estimates one, unless it finds an exact answer first.
/// </remarks>
public sealed record IterativeCosupportDetection : Solver
{
    /// <summary>What each estimate minimises on the cosupport: ICDE-L1, the default, or ICDE-L2.</summary>
    public Penalty Penalty
    {
        get;
        init => field = Setting.Defined(value, "penalty");
    }

    /// <summary>
    /// β: a row is dropped if its coefficient is at least this share of the largest on the last cosupport. Nearer to 1
    /// recovers more, in more iterations. The default is 0.9 for small problems, and for large ones 0.7 (L1) or 0.5
    /// (L2).
    /// </summary>
    public double? Beta
    {
        get;
        init => field = Setting.Fraction(value, "threshold β");
    }

    /// <summary>A detection rule of your own, in place of the one with <see cref="Beta"/>.</summary>
    public DetectionRule? Detection { get; init; }

    /// <summary>The true signal. It is used for <see cref="Recovery{T}.Trace"/> and for nothing else.</summary>
    public NdArray? Truth { get; init; }

    /// <summary>The most rounds of detection and estimation.</summary>
    public int? MaxIterations
    {
        get;
        init => field = Setting.AtLeast(1, value, "iteration limit");
    }

    internal override string Label => Penalty == Penalty.L1 ? "icde-l1" : "icde-l2";

    internal override bool MayMoveOrigin => Truth is null;

    internal override Answer<T> Run<T>(Workspace<T> work) =>
        UnknownNoise.Pursue(work, noise => new IcdeRun<T>(this, work, noise).Solve());
}
