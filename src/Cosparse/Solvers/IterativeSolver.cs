using System.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// A solver that takes steps on an <see cref="Objective{T}"/>, and so serves any operator, several priors, and data
/// terms and bounds of every kind. It verifies nothing. The weights that are not given are chosen around it.
/// </summary>
/// <remarks>For one of your own, override <see cref="Iterate"/>.</remarks>
public abstract record IterativeSolver : Solver
{
    /// <summary>Creates a solver with the default settings.</summary>
    protected IterativeSolver()
    {
    }

    /// <summary>What reports and errors call it.</summary>
    public virtual string Name => UsersPart.NameOf(GetType());

    /// <summary>The weight of each prior that has none of its own. By default it is chosen from the data.</summary>
    public double? Weight
    {
        get;
        init => field = Setting.AtLeastZero(value, "weight");
    }

    /// <summary>
    /// The most iterations once the weights are chosen. By default, 600 for a picture and more for less.
    /// </summary>
    public int? MaxIterations
    {
        get;
        init => field = Setting.AtLeast(1, value, "iteration limit");
    }

    /// <summary>
    /// It has converged once iterations move x by no more than this share of its length about its mean. By default,
    /// 2e-4 for a picture and down to 1e-6 for less, and it tightens in a long run. A denoiser takes a fixed number
    /// of passes instead, always under <see cref="Admm"/>.
    /// </summary>
    public double? Tolerance
    {
        get;
        init => field = Setting.Fraction(value, "tolerance");
    }

    /// <summary>One of each of the library's own.</summary>
    internal static IterativeSolver[] BuiltIn => [new ProximalGradient(), new Admm(), new PrimalDual(), new Lbfgs()];

    /// <summary>‖M‖², for a caller that knows it.</summary>
    internal double? Lipschitz { get; init; }

    /// <summary>The schedule of a caller that knows its problem, in place of the usual one.</summary>
    internal Schedule? Schedule { get; init; }

    /// <summary>The solver that finds an unknown noise level, by a fit under total variation.</summary>
    internal IterativeSolver NoiseFinder => new Admm { Seed = Seed };

    /// <summary>Whether its steps are preconditioned so fully that a weak direction of M cannot stall it.</summary>
    internal virtual bool SolvesNormalEquations => false;

    internal bool IsBuiltIn => GetType().Assembly == typeof(Solver).Assembly;

    internal override string Label => Name;

    /// <summary>The built-in solver that suits a problem's parts best.</summary>
    public static IterativeSolver For<T>(Problem<T> problem)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(problem);

        // Up to here the primal-dual iteration has its normal equations as matrices, or nearly as cheaply.
        const int SmallLength = 4096;
        bool isDirect = problem is { Measurement.IsIdentity: true, HasMissing: false, Term.Weights: [] };
        return problem.Priors switch
        {
            [{ IsDenoiser: true }] when isDirect => new ProximalGradient(),
            [_, ..] priors when priors.All(prior => prior.IsSmooth) => new Lbfgs(),
            var priors when problem.Measurement.Domain.Length <= SmallLength
                && priors.Any(prior => prior.Analysis is not null)
                && !priors.Any(prior => prior.KnowsItsWeight) => new PrimalDual(),
            _ => new Admm(),
        };
    }

    /// <summary>Improves x in place, for as long as the sequence is read.</summary>
    /// <remarks>
    /// While weights are chosen, several sequences are under way at once, so keep the state in local variables. A
    /// solver of your own is not given the Poisson loss, whose gradient has no useful Lipschitz constant.
    /// </remarks>
    /// <param name="objective">What to minimise.</param>
    /// <param name="x">The start. It must hold the estimate whenever an item is yielded.</param>
    /// <returns>After each iteration, how far x has moved. A sequence that ends has converged.</returns>
    protected internal abstract IEnumerable<double> Iterate<T>(Objective<T> objective, T[] x)
        where T : unmanaged, IFloatingPointIeee754<T>;

    internal override string? Refusal<T>(Problem<T> problem) =>
        problem.Loss is Loss.Sign or Loss.Magnitude ? $"the {problem.LossName} loss"
        : !ServesSteepTerms && !problem.Term.HasLipschitzGradient ? $"the {problem.Term.Name} loss"
        : problem.Priors.FirstOrDefault(prior => !Serves(prior)) is { } prior ? $"the prior {prior.Name}"
        : null;

    internal override Recovery<T> Recover<T>(
        Problem<T> problem, IProgress<SolverProgress>? progress, CancellationToken cancellation) =>
        problem.Term.OwnNoise is null || !problem.Priors.Any(prior => prior.KnowsItsWeight)
            ? new IterativeRun<T>(this, problem.Weighted(Weight), progress, cancellation).Solve()
            : QuasiLikelihood.Solve(this, problem.Weighted(Weight), progress, cancellation);

    /// <summary>The schedule for an objective whose final weights are set.</summary>
    /// <param name="objective">The objective.</param>
    /// <param name="isCold">Whether x is only a first guess, so that continuation pays.</param>
    internal virtual Schedule UsualSchedule<T>(Objective<T> objective, bool isCold)
        where T : unmanaged, IFloatingPointIeee754<T> => UsualSchedules.For(this, objective, isCold);

    /// <summary>Adds the solver's own settings to a report.</summary>
    internal virtual void Describe<T>(Objective<T> objective, Dictionary<string, double> parameters)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
    }

    /// <summary>Whether it takes a data term whose curvature has no useful bound.</summary>
    private protected virtual bool ServesSteepTerms => false;

    private protected virtual bool Serves<T>(Prior<T> prior)
        where T : unmanaged, IFloatingPointIeee754<T> => true;
}
