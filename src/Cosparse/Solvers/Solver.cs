using System.Diagnostics;
using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// A way to solve a <see cref="Problem{T}"/>, with its settings. One that is left null is chosen from the data,
/// and one out of range throws <see cref="InvalidInputException"/> as it is set.
/// </summary>
/// <remarks>
/// A solver never changes, so threads may share one. For one of your own, derive from <see cref="IterativeSolver"/>.
/// </remarks>
public abstract record Solver
{
    private protected Solver()
    {
    }

    /// <summary>Selects the random probes that some choices rest on. The same seed gives the same result.</summary>
    public int Seed { get; init; }

    /// <summary>Whether each report of progress carries a copy of the estimate, and its residual.</summary>
    public bool ReportsEstimate { get; init; }

    /// <summary>What errors call it, as reports do.</summary>
    internal abstract string Label { get; }

    /// <summary>Whether it begins at the problem's start, or ends at the same place wherever it begins.</summary>
    internal virtual bool TakesStart => false;

    /// <summary>Whether the solver may be given x less a constant.</summary>
    internal virtual bool MayMoveOrigin => true;

    /// <summary>Solves a problem, which is left unchanged.</summary>
    /// <param name="problem">M, Ω, y, and what else is known.</param>
    /// <param name="progress">Hears of each few iterations.</param>
    /// <param name="cancellation">Ends the run. No estimate is returned then.</param>
    /// <returns>The estimate, also when the run did not converge; see <see cref="Recovery{T}.Converged"/>.</returns>
    /// <exception cref="InvalidInputException">The settings do not suit the problem.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Recovery<T> Solve<T>(
        Problem<T> problem, IProgress<SolverProgress>? progress = null, CancellationToken cancellation = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(problem);
        problem.Check();
        if (ObjectionTo(problem) is string objection)
        {
            throw new InvalidInputException(objection);
        }

        Recovery<T> result = problem.Loss == Loss.Robust
            ? RobustRun.Solve(this, problem, progress, cancellation)
            : Recover(problem, progress, cancellation);
        if (problem is { Loss: Loss.Clipped, Term.IsQuadratic: true })
        {
            const string Unclipped = "No measurement was taken as clipped: neither extreme is met more than once.";
            result.Notices = [.. result.Notices, new("nothing-clipped", Unclipped)];
        }

        return result;
    }

    /// <summary>Asks, without any work, whether this solver serves a problem's priors, loss and bounds.</summary>
    /// <returns>Null if it does, and otherwise a message that names the part and the solvers that serve it.</returns>
    public string? ObjectionTo<T>(Problem<T> problem)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(problem);
        return Refusal(problem) is string part ? $"The solver {Label} cannot serve {part}. {AdviceFor(problem)}" : null;
    }

    /// <summary>The part of a problem that this solver cannot serve, in words; null if it serves them all.</summary>
    internal virtual string? Refusal<T>(Problem<T> problem)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        problem.Loss is not (Loss.Gaussian or Loss.Robust) ? $"the {problem.LossName} loss"
        : problem.DataTerm is { Weights: null } term ? $"the {term.Name} loss"
        : problem.Priors.Count == 0 ? "a problem without a prior"
        : !problem.HasOnlyAnalysisPriors ? $"the prior {problem.Priors.First(prior => prior.Analysis is null).Name}"
        : problem.HasEntryBounds ? "bounds for each entry"
        : null;

    /// <summary>Solves a problem that this solver serves. By default, by <see cref="Run"/> on its one Ω.</summary>
    internal virtual Recovery<T> Recover<T>(
        Problem<T> problem, IProgress<SolverProgress>? progress, CancellationToken cancellation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (problem.DataTerm?.Weights is [_, ..])
        {
            return WhitenedRun.Solve(this, problem, progress, cancellation);
        }

        var work = new Workspace<T>(problem, Seed, progress, cancellation, MayMoveOrigin)
        {
            ReportsEstimate = ReportsEstimate,
        };
        if (problem.Start is not null && !TakesStart)
        {
            work.Warnings.Add(new("option-ignored", "The start was not used: this solver begins from its own fit."));
        }

        Answer<T> answer = Run(work);
        cancellation.ThrowIfCancellationRequested();
        return answer.ToRecovery(work);
    }

    /// <summary>Solves several problems side by side, such as those from <see cref="Problem{T}.WithData"/>.</summary>
    /// <param name="problems">Any code of your own in them must be able to serve several threads at once.</param>
    /// <param name="progress">Hears of each problem that is done.</param>
    /// <param name="cancellation">Ends the run. No estimate is returned then.</param>
    /// <returns>What solving each on its own gives, in the same order.</returns>
    /// <exception cref="InvalidInputException">The settings do not suit one of the problems.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<Recovery<T>> SolveEach<T>(
        IEnumerable<Problem<T>> problems,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(problems);
        Problem<T>[] all = [.. problems];
        return ConcurrentSolves.Run(all.Length, index => Solve(all[index], null, cancellation), progress);
    }

    /// <summary>The method, for a solver that works on one Ω.</summary>
    internal virtual Answer<T> Run<T>(Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T> => throw new UnreachableException();

    private static string AdviceFor<T>(Problem<T> problem)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Solver[] general = [new Grampa(), new AnalysisL1(), .. IterativeSolver.BuiltIn];
        string[] able = [.. general.Where(each => each.Refusal(problem) is null).Select(each => each.Label)];
        return able.Length > 0
            ? $"Use {string.Join(", ", able)} or auto."
            : "No solver can: signs and magnitudes need an analysis operator, and the same bounds for every entry.";
    }
}
