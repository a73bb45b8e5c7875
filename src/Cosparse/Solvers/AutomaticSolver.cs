namespace Cosparse.Solvers;

/// <summary>
/// Needs no choosing. On data that may be free of noise it tries solvers in turn, the cheapest first, and stops at an
/// answer that it can verify. Data that turn out noisy or merely compressible get ℓ1, reweighted ℓ1 or the fit on a
/// cosupport, whichever cross-validation prefers. Counts, signs and magnitudes go to <see cref="Grampa"/>, and other
/// priors and data terms to the <see cref="IterativeSolver"/> that suits them.
/// </summary>
/// <remarks>
/// The search is bounded by work, so its result is repeatable. <see cref="Recovery{T}.Tried"/> lists what ran.
/// </remarks>
public sealed record AutomaticSolver : Solver
{
    /// <summary>
    /// The time after which the best estimate so far is returned, with <see cref="StopReason.TimeLimit"/>. The step
    /// that is under way is finished first.
    /// </summary>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = Setting.AtLeastZero(value?.TotalSeconds, "time limit") is null ? null : value;
    }

    internal override string Label => "auto";

    internal override string? Refusal<T>(Problem<T> problem) =>
        problem.Loss is Loss.Sign or Loss.Magnitude ? new Grampa().Refusal(problem) : null;

    internal override Recovery<T> Recover<T>(
        Problem<T> problem, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        bool isPlain = problem.Loss == Loss.Gaussian
            ? base.Refusal(problem) is null
            : new Grampa().Refusal(problem) is null;
        if (isPlain && (problem.Loss is Loss.Sign or Loss.Magnitude || !problem.HasPriorSettings))
        {
            return base.Recover(problem, progress, cancellation);
        }

        Solver suited = isPlain && problem.Loss == Loss.Gaussian ? new AnalysisL1() : IterativeSolver.For(problem);
        Recovery<T> result =
            (suited with { Seed = Seed, ReportsEstimate = ReportsEstimate }).Recover(problem, progress, cancellation);
        const string NoSearch = "The time limit was not used: one solver suits these parts, so there was no search.";
        result.Notices = TimeLimit is null ? result.Notices : [.. result.Notices, new("option-ignored", NoSearch)];
        return result;
    }

    internal override Answer<T> Run<T>(Workspace<T> work)
    {
        var run = new AutomaticRun<T>(work, []);

        // A timer cannot count beyond some weeks, and no search lasts that long.
        if (TimeLimit is not { TotalDays: < 24 } limit)
        {
            return run.Solve();
        }

        CancellationToken user = work.Cancellation;
        using var clock = new CancellationTokenSource(limit);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(user, clock.Token);
        try
        {
            work.Cancellation = either.Token;
            return run.Solve();
        }
        catch (OperationCanceledException) when (!user.IsCancellationRequested)
        {
            work.Cancellation = user;
            return run.BestSoFar();
        }
        finally
        {
            work.Cancellation = user;
        }
    }
}
