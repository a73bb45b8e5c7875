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
/// rounds the corner of an ℓ1 prior slightly. Bounds add the squared distance from them to F, as in equation (57) of
/// Hawe, Kleinsteuber and Diepold. Under any prior but GOAL, the method of multipliers then makes them exact.
/// </summary>
public sealed record Lbfgs : IterativeSolver
{
    private const int Memory = 4;
    private const int LearnedIterations = 300;

    // The multipliers move once x moves by less than this share of their own move.
    private const double SettledShare = 0.1;

    // The least curvature that the priors are taken to have, as a share of ‖M‖².
    private const double LeastDamping = 1e-6;

    /// <inheritdoc/>
    public override string Name => "lbfgs";

    private protected override bool ServesSteepTerms => true;

    /// <inheritdoc/>
    protected internal override IEnumerable<double> Iterate<T>(Objective<T> objective, T[] x)
    {
        // GOAL's paper leaves the multipliers at zero.
        bool isExact = objective.Box is not null && !Array.Exists(objective.Priors, term => term.Prior.KnowsItsWeight);
        T[] multipliers = new T[isExact ? x.Length : 0], excess = new T[multipliers.Length];
        var descent = new QuasiNewton<T>(
            (at, gradient) => Cost(objective, at, gradient, multipliers), x, PreconditionerOf(objective), Memory);
        for (int version = objective.Version; ; version = objective.Version)
        {
            double move = descent.Step(), violation = 0;
            if (isExact)
            {
                FindExcess(objective.Box!, x, multipliers, excess);
                violation = Vectors<T>.Distance(excess, multipliers);
            }

            yield return Math.Max(move, violation);
            bool isDue = move < SettledShare * violation;
            if (isDue)
            {
                excess.CopyTo(multipliers, 0);
            }

            if (isDue || version != objective.Version)
            {
                descent.Reevaluate();
            }
        }
    }

    /// <summary>Returns F(x), and overwrites its gradient. Empty multipliers are all zero.</summary>
    internal static double Cost<T>(
        Objective<T> objective, ReadOnlySpan<T> x, Span<T> gradient, ReadOnlySpan<T> multipliers = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double cost =
            objective.Fidelity.Evaluate(x, gradient) + objective.AddPriorGradients(x, gradient, smoothsAll: true);
        if (objective.Box is not { } box)
        {
            return cost;
        }

        using var excess = new Scratch<T>(x.Length);
        FindExcess(box, x, multipliers, excess.Span);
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

    // How far x plus the multipliers lies beyond the bounds.
    private static void FindExcess<T>(Box<T> box, ReadOnlySpan<T> x, ReadOnlySpan<T> multipliers, Span<T> excess)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var shifted = new Scratch<T>(x.Length);
        Vectors<T>.Combine(1, x, multipliers.IsEmpty ? 0 : 1, multipliers.IsEmpty ? x : multipliers, shifted.Span);
        shifted.Span.CopyTo(excess);
        box.Clamp(excess);
        Vectors<T>.Subtract(shifted.Span, excess, excess);
    }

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
