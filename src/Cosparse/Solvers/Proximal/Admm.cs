using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The alternating direction method of multipliers (Boyd, Parikh, Chu, Peleato and Eckstein, "Distributed optimization
/// and statistical learning via the alternating direction method of multipliers"). Each iteration solves a system in
/// MᵀM, so it suits an ill-conditioned M such as a blur. It serves every prior and data term.
/// <code>
/// v = argmin f(Mv; y) + ρ/2·‖v − (x − u)‖²
/// x = prox(v + u, 1/ρ)
/// u ← u + v − x
/// </code>
/// With a denoiser it is plug-and-play ADMM (Venkatakrishnan, Bouman and Wohlberg, "Plug-and-play priors for model
/// based reconstruction"): a fixed number of passes at falling noise levels, with momentum in x and a u that fades.
/// </summary>
public sealed record Admm : IterativeSolver
{
    // ρ stays within these multiples of ‖M‖².
    private const double LeastPenalty = 1e-7, MostPenalty = 2;

    // Bounds pull as hard as the data do, however weak the priors are.
    private const double LeastPenaltyWithinBounds = 3e-3;

    // The few passes of a denoiser need each data step solved more fully.
    private const int PlugAndPlaySweeps = 3;

    private static readonly Accuracy PassAccuracy = new(Steps: 4, Reduction: 1e-2);
    private static readonly Accuracy WarmAccuracy = new(Steps: 4, Reduction: 0.2);
    private static readonly Accuracy LastAccuracy = new(Steps: 8, Reduction: 1e-2);

    /// <inheritdoc/>
    public override string Name => "admm";

    /// <summary>A fixed ρ. By default it follows the priors' weights, or a denoiser's level.</summary>
    public double? Penalty
    {
        get;
        init => field = Setting.AboveZero(value, "penalty");
    }

    /// <summary>The plan of a caller that knows its problem, in place of the usual one.</summary>
    internal PlugAndPlayPlan? Plan { get; init; }

    private protected override bool ServesSteepTerms => true;

    /// <inheritdoc/>
    protected internal override IEnumerable<double> Iterate<T>(Objective<T> objective, T[] x)
    {
        (DataFidelity<T> fidelity, CancellationToken cancellation) =
            (objective.Fidelity, objective.Scales.Cancellation);
        PlugAndPlayPlan? plan = PlanFor(objective, MaxIterations);
        (double momentum, double relaxation, double memory) =
            (plan?.Momentum ?? 0, plan?.Relaxation ?? 1, plan?.Memory ?? 1);
        var data = new DataStep<T>(fidelity, cancellation)
        {
            IsWarm = plan is null,
            Sweeps = plan is null ? 1 : PlugAndPlaySweeps,
        };
        var priors = new PriorSum<T>(objective.Priors, objective.Box);
        PassedNoise<T>? passed = plan is not null && fidelity.Noise > 0 ? new(fidelity, cancellation) : null;
        T[] before = [.. x], ahead = new T[x.Length], fitted = new T[x.Length], dual = new T[x.Length];
        double lastDamping = 0;
        for (int pass = 0; ; pass++)
        {
            double? level = plan?.LevelAt(pass);
            double damping = DampingOf(objective, plan?.DampingAt(level!.Value));
            level = plan is null ? null : Math.Max(level!.Value, plan.Caution * (passed?.At(damping, memory) ?? 0));
            if (plan is null && damping != lastDamping)
            {
                Vectors<T>.Scale(lastDamping / damping, dual, dual);
                lastDamping = damping;
            }

            // Go on in the direction of the last pass.
            Vectors<T>.Combine(1 + momentum, x, -momentum, before, ahead);
            x.CopyTo(before, 0);

            // Fit the data, and overshoot.
            Vectors<T>.Subtract(ahead, dual, fitted);
            data.Solve(damping, fitted, plan is null ? WarmAccuracy : PassAccuracy);
            Vectors<T>.AddScaled(1, dual, fitted);
            Vectors<T>.Combine(relaxation, fitted, 1 - relaxation, ahead, fitted);

            // Apply the priors, and remember a share of what they removed.
            priors.Proximal(fitted, 1 / damping, x, level);
            Vectors<T>.Combine(memory, fitted, -memory, x, ahead);
            (dual, ahead) = (ahead, dual);
            if (pass == plan?.Passes - 1 && plan!.Noise == 0)
            {
                data.Solve(damping, x, LastAccuracy);
            }

            // A penalty that is too large makes every move look like the end.
            double haste = Penalty is null ? 1 : Math.Max(1, damping / (MostPenalty * fidelity.Lipschitz));
            yield return haste * double.Hypot(Vectors<T>.Distance(x, before), Vectors<T>.Distance(dual, ahead));
        }
    }

    // The passes have no test of convergence, so only the whole plan counts as finished.
    internal override Schedule UsualSchedule<T>(Objective<T> objective, bool isCold) =>
        PlanFor(objective, passes: null) is not { } usual
            ? base.UsualSchedule(objective, isCold)
            : new(MaxIterations ?? usual.Passes, double.PositiveInfinity)
            {
                MinIterations = Math.Max(MaxIterations ?? 0, usual.Passes),
            };

    internal override void Describe<T>(Objective<T> objective, Dictionary<string, double> parameters)
    {
        if (PlanFor(objective, passes: null) is { } plan)
        {
            (parameters["firstLevel"], parameters["lastLevel"]) = (plan.FirstLevel, plan.LastLevel);
            if (objective.Priors is [{ Given: null }])
            {
                parameters.Remove("weight");
            }
        }
    }

    private double DampingOf<T>(Objective<T> objective, double? planned)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double lipschitz = objective.Fidelity.Lipschitz;
        double least = objective.Box is null ? LeastPenalty : LeastPenaltyWithinBounds;
        return Penalty / objective.Fidelity.Curvature ?? planned * lipschitz
            ?? Math.Clamp(objective.Stiffness(), least * lipschitz, MostPenalty * lipschitz);
    }

    // A denoiser's own weight takes the place of the noise level.
    private PlugAndPlayPlan? PlanFor<T>(Objective<T> objective, int? passes)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (Array.Find(objective.Priors, term => term.Prior.IsDenoiser) is not { } denoiser)
        {
            return null;
        }

        PlugAndPlayPlan plan = Plan ?? PlugAndPlayPlan.Usual(
            denoiser.Given / Math.Sqrt(
                objective.Fidelity.Lipschitz) ?? objective.Scales.Noise, objective.Scales.Contrast);

        // The identity passes all frequencies of the noise alike.
        bool isEven = Plan is null && objective.Fidelity.Measurement.IsIdentity;
        return plan with { Passes = passes ?? plan.Passes, Caution = isEven ? 1 : plan.Caution };
    }
}
