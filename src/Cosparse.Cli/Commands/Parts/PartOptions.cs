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
    public TaskParts ReadForTask(Invocation invocation, Action<Notice> warn)
    {
        ParseResult parsed = invocation.Parsed;
        ModelChoice? named = model.Read(parsed);
        bool hasAnalysis = analysis.IsGiven(parsed), hasBoth = hasAnalysis && named is not null;
        Solver? chosen = solver.ChoosesSolver(parsed)
            ? solver.Read(parsed, warn) with { Seed = invocation.Seed }
            : null;
        double? weight = solver.GivenWeight(parsed);
        LinearOperator<float> AnalysisOn(Shape shape) => analysis.Read<float>(parsed, shape, [AnalysisTerm.Option]);
        return new(hasBoth ? Unweighted(chosen) : chosen, hasBoth ? null : weight, solver.GivenIterations(parsed))
        {
            Model = hasAnalysis ? null : named?.Learned,
            Analysis = hasAnalysis && !hasBoth ? AnalysisOn : null,
            Priors = hasAnalysis || named is { Learned: null }
                ? shape => PriorsOf(hasAnalysis ? AnalysisOn(shape) : null, named, shape, weight)
                : null,
        };
    }

    /// <summary>The priors of Ω and of a model. Where there are both, the weight is Ω's.</summary>
    public static Prior<T>[] PriorsOf<T>(LinearOperator<T>? analysis, ModelChoice? model, Shape shape, double? weight)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        model is null ? [Prior.L1(analysis!)]
        : analysis is null ? [model.On<T>(shape) with { Weight = weight }]
        : [Prior.L1(analysis) with { Weight = weight }, model.On<T>(shape)];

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
