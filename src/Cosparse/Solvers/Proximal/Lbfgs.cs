using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// Limited-memory BFGS (Nocedal, "Updating quasi-Newton matrices with limited storage"), for smooth priors.
/// <code>
/// x ← x − α·H·∇F(x)
/// </code>
/// H is built on the last few steps from (MᵀM + the priors' usual curvature)⁻¹, and α comes from backtracking. It
/// rounds the corner of an ℓ1 prior slightly. Bounds add the squared distance from them to F, and the result is then
/// moved into them: equation (57) of Hawe, Kleinsteuber and Diepold.
/// </summary>
public sealed record Lbfgs : IterativeSolver
{
    private const int Memory = 4;
    private const int LearnedIterations = 300;

    // The least curvature that the priors are taken to have, as a share of ‖M‖².
    private const double LeastDamping = 1e-6;

    /// <inheritdoc/>
    public override string Name => "lbfgs";

    private protected override bool ServesSteepTerms => true;

    /// <inheritdoc/>
    protected internal override IEnumerable<double> Iterate<T>(Objective<T> objective, T[] x)
    {
        var descent = new QuasiNewton<T>(
            (at, gradient) => Cost(objective, at, gradient), x, PreconditionerOf(objective), Memory);
        for (int version = objective.Version; ; version = objective.Version)
        {
            yield return descent.Step();
            if (version != objective.Version)
            {
                descent.Reevaluate();
            }
        }
    }

    /// <summary>Returns F(x), and overwrites its gradient.</summary>
    internal static double Cost<T>(Objective<T> objective, ReadOnlySpan<T> x, Span<T> gradient)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double cost =
            objective.Fidelity.Evaluate(x, gradient) + objective.AddPriorGradients(x, gradient, smoothsAll: true);
        if (objective.Box is not { } box)
        {
            return cost;
        }

        using var excess = new Scratch<T>(x.Length);
        x.CopyTo(excess.Span);
        box.Clamp(excess.Span);
        Vectors<T>.Subtract(x, excess.Span, excess.Span);
        Vectors<T>.AddScaled(2 * objective.Fidelity.Lipschitz, excess.Span, gradient);
        return cost + (objective.Fidelity.Lipschitz * Vectors<T>.Dot(excess.Span, excess.Span));
    }

    // A prior that knows which moves matter sets the tolerance, and needs no continuation of its weight.
    internal override Schedule UsualSchedule<T>(Objective<T> objective, bool isCold)
    {
        const int CalmIterations = 3;
        return Tolerance is null && objective.Priors is [{ Prior: { LeastMove: double least } prior }]
            ? new(MaxIterations ?? LearnedIterations, least)
            {
                MinIterations = prior.SettlesAt + 1,
                CalmIterations = CalmIterations,
                Yardstick = _ => 1,
            }
            : base.UsualSchedule(objective, isCold);
    }

    private protected override bool Serves<T>(Prior<T> prior) => prior.HasGradient;

    private Preconditioner<T> PreconditionerOf<T>(Objective<T> objective)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        DataFidelity<T> fidelity = objective.Fidelity;
        double damping = Math.Max(objective.Stiffness(), LeastDamping * fidelity.Lipschitz);

        // An operator with no structure takes its own norm to be 1.
        return Lipschitz is not null || fidelity.Measurement.Gram is not null
            ? fidelity.DampedInverse(damping)
            : x => Vectors<T>.Scale(1 / (fidelity.Lipschitz + damping), x, x);
    }
}
