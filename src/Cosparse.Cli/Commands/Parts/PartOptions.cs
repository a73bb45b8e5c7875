using System.CommandLine;
using System.Numerics;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>The options that choose the priors and the solver, which are the same in every command.</summary>
internal sealed class PartOptions(ModelOption model, AnalysisOptions analysis, SolverOptions solver)
{
    public ModelOption Model => model;

    public AnalysisOptions Analysis => analysis;

    public SolverOptions Solver => solver;

    public Option[] All => [model.Option, .. analysis.All, .. solver.All];

    /// <summary>The parts for a task, which has its own wherever the user chose none.</summary>
    /// <param name="invocation">The run.</param>
    /// <param name="task">The loss, and any model that the task's own options imply.</param>
    /// <param name="warn">Hears of options that are ignored.</param>
    /// <param name="canSearch">Whether the task hands a problem on one Ω to auto's search.</param>
    public TaskParts ReadForTask(Invocation invocation, PartKinds task, Action<Notice> warn, bool canSearch = false)
    {
        ParseResult parsed = invocation.Parsed;
        ModelChoice? named = model.Read(parsed), any = named ?? task.Model;
        bool isGiven = analysis.IsGiven(parsed);
        Solver? chosen = solver.ChoosesSolver(parsed)
            ? solver.Read(parsed, warn, task with { Model = any, HasAnalysis = isGiven || any is null })
            : null;
        if (chosen is AutomaticSolver && !(canSearch && any is null))
        {
            warn(new("option-ignored", $"{SolverOptions.TimeLimit} was ignored: these parts need no search."));
            chosen = null;
        }

        // Like a spacing, anisotropy alone chooses differences.
        bool isIsotropic = IsIsotropic(parsed, chosen), hasAnalysis = isGiven || (!isIsotropic && any is null);
        bool hasBoth = hasAnalysis && named is not null;
        double? weight = solver.GivenWeight(parsed);
        chosen = chosen is null ? null : chosen with { Seed = invocation.Seed };
        LinearOperator<float> AnalysisOn(Shape shape) => analysis.Read<float>(parsed, shape, [AnalysisTerm.Option]);
        return new(hasBoth ? Unweighted(chosen) : chosen, hasBoth ? null : weight, solver.GivenIterations(parsed))
        {
            Model = hasAnalysis ? null : named?.Learned,
            Analysis = hasAnalysis && !hasBoth && isIsotropic ? AnalysisOn : null,
            Priors = hasAnalysis || named is { Learned: null }
                ? shape => PriorsOf(hasAnalysis ? AnalysisOn(shape) : null, named, shape, weight, isIsotropic)
                : null,
        };
    }

    /// <summary>Whether the ℓ1 prior is isotropic. The solvers on one Ω have a setting of their own for that.</summary>
    public bool IsIsotropic(ParseResult parsed, Solver? chosen) =>
        chosen is not IterativeSolver || !solver.IsAnisotropic(parsed);

    /// <summary>The priors of Ω and of a model. Where there are both, the weight is Ω's.</summary>
    public static Prior<T>[] PriorsOf<T>(
        LinearOperator<T>? analysis, ModelChoice? model, Shape shape, double? weight = null, bool isIsotropic = true)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        model is null ? [Prior.L1(analysis!, isIsotropic)]
        : analysis is null ? [model.On<T>(shape) with { Weight = weight }]
        : [Prior.L1(analysis, isIsotropic) with { Weight = weight }, model.On<T>(shape)];

    /// <summary>The solver without a weight of its own, which would go to every prior that has none.</summary>
    public static Solver? Unweighted(Solver? solver) =>
        solver is IterativeSolver own ? own with { Weight = null } : solver;
}

/// <summary>What the user chose for a task. Null leaves a thing to the task.</summary>
internal sealed record TaskParts(Solver? Solver, double? Weight, int? Iterations)
{
    /// <summary>The weight, for a task that takes none of zero.</summary>
    public double? PositiveWeight =>
        Weight == 0 ? throw new InvalidInputException("--weight needs a number above 0 here, not '0'.") : Weight;

    /// <summary>A learned model, if it is the only prior.</summary>
    public PictureModel? Model { get; init; }

    /// <summary>Ω, if it is the only prior.</summary>
    public Func<Shape, LinearOperator<float>>? Analysis { get; init; }

    /// <summary>All the priors, unless they are only a <see cref="Model"/>.</summary>
    public Func<Shape, IReadOnlyList<Prior<float>>>? Priors { get; init; }
}
