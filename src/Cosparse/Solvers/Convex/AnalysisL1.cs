using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// Analysis ℓ1: minimises the sum of the magnitudes of Ωx, which with differences is total variation. With a
/// <see cref="Weight"/> it is the generalised lasso, ½‖y − Mx‖² + weight·‖Ωx‖₁. With <see cref="Problem{T}.Noise"/>
/// it meets ‖y − Mx‖ ≤ ε. With either at zero it is equation (17) of Nam et al., followed by their debiasing.
/// </summary>
/// <remarks>
/// With neither, it returns the equality's solution if that is exactly cosparse, and otherwise chooses the weight by
/// generalised cross-validation. A weight takes precedence over a noise level, and a prior's own weight over this
/// one. Other data terms, and bounds for each entry, go to <see cref="PrimalDual"/>.
/// </remarks>
public sealed record AnalysisL1 : Solver
{
    /// <summary>The penalty's weight, in the units of the data.</summary>
    public double? Weight
    {
        get;
        init => field = Setting.AtLeastZero(value, "weight");
    }

    /// <summary>
    /// Whether to penalise the length of each point's gradient. The default is true; the papers penalise each
    /// difference on its own. It matters only under <see cref="Operators.FiniteDifferences.Of"/>.
    /// </summary>
    public bool IsIsotropic { get; init; } = true;

    /// <summary>
    /// The relative primal and dual residual at which the iteration stops. By default it follows the problem's size,
    /// and data with little noise get more digits.
    /// </summary>
    public double? Tolerance
    {
        get;
        init => field = Setting.Fraction(value, "tolerance");
    }

    /// <summary>The most iterations for one weight.</summary>
    public int? MaxIterations
    {
        get;
        init => field = Setting.AtLeast(1, value, "iteration limit");
    }

    internal override string Label => "l1";

    internal override bool TakesStart => true;

    internal override string? Refusal<T>(Problem<T> problem) =>
        problem.HasOnlyAnalysisPriors
            ? new PrimalDual().Refusal(problem)
            : base.Refusal(problem with { Loss = Loss.Gaussian, DataTerm = null });

    internal override Recovery<T> Recover<T>(
        Problem<T> problem, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        bool isPlain = base.Refusal(problem) is null;
        if (isPlain && !problem.HasPriorSettings)
        {
            return base.Recover(problem, progress, cancellation);
        }

        L1Prior<T>[] priors = [.. problem.Priors.Cast<L1Prior<T>>().Select(
            prior => prior with { Weight = prior.Weight ?? Weight, IsIsotropic = prior.IsIsotropic && IsIsotropic })];
        problem = problem with { Priors = priors };

        // The problem's Ω holds the priors in the ratio of their weights.
        if (isPlain && priors.DistinctBy(prior => (prior.IsIsotropic, prior.Weight is null)).Count() == 1)
        {
            AnalysisL1 one =
                this with { Weight = priors.Max(prior => prior.Weight), IsIsotropic = priors[0].IsIsotropic };
            return one.Recover(problem with { Priors = [Prior.L1(problem.Analysis)] }, progress, cancellation);
        }

        var general = new PrimalDual
        {
            MaxIterations = MaxIterations,
            Tolerance = Tolerance,
            Seed = Seed,
            ReportsEstimate = ReportsEstimate,
        };
        return general.Recover(problem, progress, cancellation);
    }

    internal override Answer<T> Run<T>(Workspace<T> work) => new L1Run<T>(this, work).Solve();
}
