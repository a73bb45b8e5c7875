using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>The priors and the solver that a user chose for a task, in place of its own.</summary>
/// <param name="Priors">Makes them for the shape of x; null for the task's own.</param>
/// <param name="Solver">Null, or the automatic one, leaves the choice to the task.</param>
/// <param name="Weight">For each prior that has none.</param>
/// <param name="MaxIterations">For a solver that the task chooses.</param>
internal sealed record Parts(
    Func<Shape, IReadOnlyList<Prior<float>>>? Priors, Solver? Solver, double? Weight, int? MaxIterations)
{
    public Solver? Solver { get; } = Solver is AutomaticSolver ? null : Solver;

    /// <summary>For a solver that the task chooses.</summary>
    public int Seed { get; init; }

    /// <summary>The solver for a problem, where the user named none.</summary>
    public Func<Problem<float>, IterativeSolver> Suited { get; init; } = IterativeSolver.For;

    /// <summary>Refuses the losses that no task serves, and values that are no loss.</summary>
    public static Loss RequireServed(Loss loss) => Setting.Defined(loss, "loss") is Loss.Sign or Loss.Magnitude
        ? throw new InvalidInputException(
            "Signs and magnitudes are for recovery under your own operator. A task takes the gaussian, robust, " +
            "poisson or clipped loss.")
        : loss;

    /// <summary>Completes a problem with priors, and finds its solver.</summary>
    /// <param name="bare">M, y, and all that is known of the noise and the bounds.</param>
    /// <param name="usual">The task's own prior. Total variation stands in if the solver cannot serve it.</param>
    /// <param name="start">A guess at x, for a solver that takes one.</param>
    public (Problem<float> Problem, Solver Solver) Pose(
        Problem<float> bare, Func<Shape, Prior<float>> usual, NdArray? start)
    {
        Shape shape = bare.Measurement.Domain.Shape;
        Problem<float> problem = bare with { Priors = Priors?.Invoke(shape) ?? [usual(shape)] };
        if (Priors is null && Solver?.Refusal(problem) is not null)
        {
            problem = bare with { Priors = [Prior.L1(TotalVariation(shape))] };
        }

        problem = problem.Weighted(Weight);
        Solver solver = Solver ?? (Suited(problem) with { MaxIterations = MaxIterations, Seed = Seed });
        return (solver is IterativeSolver ? problem with { Start = start } : problem, solver);
    }

    /// <summary>What a report calls the method: the priors, after any solver that the user named.</summary>
    public string NameOf(Problem<float> problem, string solver)
    {
        string priors = string.Join('+', problem.Priors.Select(prior => prior.Name).Distinct());
        return Solver is null ? priors : problem.HasOnlyAnalysisPriors ? solver : $"{solver}+{priors}";
    }

    /// <summary>Whether a run's warning adds to a task's, which knows of its missing data and convergence.</summary>
    public static bool IsNews(Notice notice) => notice.Code is not ("missing-data" or "not-converged");

    /// <summary>The warnings of a run that are news to the user of a task.</summary>
    /// <param name="problem">What was solved.</param>
    /// <param name="result">The run's result.</param>
    /// <param name="isNoiseGiven">Whether the noise level came from the user, and not from the task.</param>
    public Notice[] NoticesOf(Problem<float> problem, Recovery<float> result, bool isNoiseGiven)
    {
        List<Notice> notices =
            [.. result.Notices.Where(notice => IsNews(notice) && (isNoiseGiven || notice.Code != "noise-ignored"))];
        bool seeksExactZeros = Solver is not (null or IterativeSolver or AnalysisL1 or Grampa);
        if (seeksExactZeros && !result.IsVerified && (problem.HasMissing || !problem.Measurement.IsIdentity)
            && !notices.Exists(notice => notice.Code is "approximate" or "no-cosparse-fit" or "diverged"))
        {
            notices.Add(new(
                "approximate",
                $"The solver {Solver!.Label} seeks an exactly cosparse picture, and could not verify that it found " +
                "one. Its estimate may then be worse than the data. l1 and the default make no such assumption."));
        }

        return [.. notices];
    }

    // On each picture, where there are several.
    private static LinearOperator<float> TotalVariation(Shape shape) =>
        FiniteDifferences.Along<float>(shape, [shape.Rank - 2, shape.Rank - 1]);
}
