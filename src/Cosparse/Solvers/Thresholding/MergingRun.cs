using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>One run of ACoSaMP, ASP or a relaxed form of them.</summary>
/// <remarks>
/// Giryes and Elad, "CoSaMP and SP for the Cosparse Analysis Model", Algorithm 2. S_ℓ(v) picks the ℓ rows where Ωv is
/// smallest, and Q_Λ projects on the signals that are zero on Λ.
/// <code>
/// Γ ← Λ ∩ S_aℓ(Mᵀ(y − Mx))
/// w ← argmin ‖y − Mw‖  subject to  Ω_Γ·w = 0
/// Λ ← S_ℓ(w)
/// x ← Q_Λ·w                                       ACoSaMP
/// x ← argmin ‖y − Mx‖  subject to  Ω_Λ·x = 0      ASP
/// </code>
/// The relaxed forms add the penalty λ‖Ω_Λ·x‖² in place of each constraint.
/// </remarks>
internal sealed class MergingRun<T> : ThresholdingRun<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // λ as a multiple of the normal equations' balance. With Fourier samples and differences: 0.001 and 1.
    private const double ExactRelaxation = 0.008;
    private const double NoisyRelaxation = 8;

    private readonly bool _refits;
    private readonly double? _lambda;
    private readonly double _mostBreadth;
    private double _breadth;

    private MergingRun(MergingPursuit options, Workspace<T> work, bool refits, double? lambda)
        : base(options, work)
    {
        (_refits, _lambda) = (refits, lambda);
        (_breadth, _mostBreadth) = (options.Breadth ?? 1, options.Breadth ?? 2);
    }

    protected override int Patience => _lambda is null ? RefitPatience : 12;

    protected override double Relaxation => _lambda ?? 0;

    // The paper's a·ℓ.
    private int RowsKeptByProxy =>
        Work.Rows.Count - (int)Math.Min(Work.Rows.Count, _breadth * (Work.Rows.Count - Cosparsity));

    public static Answer<T> Solve(MergingPursuit options, Workspace<T> work, string name, bool refits)
    {
        if (!options.IsRelaxed)
        {
            return new MergingRun<T>(options, work, refits, null).Solve(name);
        }

        double exact = ExactRelaxation * work.Equations.Balance, noisy = NoisyRelaxation * work.Equations.Balance;
        if (options.Relaxation is not null || work.Noise is not null || !work.BestFit.IsExact)
        {
            return Relaxed(options.Relaxation ?? (work.Noise == 0 ? exact : noisy));
        }

        return Relaxed(exact) is { StopReason: StopReason.Exact } answer ? answer : Relaxed(noisy);

        Answer<T> Relaxed(double lambda) =>
            new MergingRun<T>(options, work, refits, lambda).Solve("r" + name).With("relaxation", lambda);
    }

    protected override (T[] Estimate, Cosupport<T> Cosupport) Step(T[] estimate, Cosupport<T> cosupport)
    {
        T[] proxy = Backproject(estimate);
        Cosupport<T> merged = Select(proxy, RowsKeptByProxy);
        merged.IntersectWith(cosupport);
        T[] temporary = Fit(merged, estimate);
        Cosupport<T> enlarged = Select(temporary, Cosparsity);
        T[] next = _refits ? Fit(enlarged, temporary) : ProjectOrRelax(enlarged, temporary);
        return (next, enlarged);
    }

    protected override bool TryWiden() => (_breadth += 0.5) <= _mostBreadth;

    private T[] ProjectOrRelax(Cosupport<T> cosupport, T[] x) =>
        _lambda is null ? Project(cosupport, x) : Fits.RelaxedProjection(cosupport, x);

    private T[] Fit(Cosupport<T> cosupport, T[] start) =>
        _lambda is { } lambda ? Fits.Relaxed(cosupport, lambda, start) : Fits.Constrained(cosupport, start);
}
