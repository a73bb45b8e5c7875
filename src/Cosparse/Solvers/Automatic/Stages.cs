using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>One try at an exact answer.</summary>
internal sealed record Stage<T>(string Name, Func<Answer<T>> Solve)
    where T : unmanaged, IFloatingPointIeee754<T>;

/// <summary>What the search for an exact answer tries, in order, and how much of it a problem's size affords.</summary>
/// <param name="work">The problem.</param>
/// <param name="best">Gives the best estimate so far.</param>
internal sealed class Stages<T>(Workspace<T> work, Func<T[]> best)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // The most work for a thorough stage, in ADMM steps on a 256×256 picture under differences.
    private const double MostWork = 16_000;

    // About what a pursuit or GrAMPA takes to fail, in the problem's own steps.
    private const int PursuitSteps = 3000;

    // With more equations than this for each unknown, an easy problem needs fewer steps.
    private const double Plentiful = 0.07;

    private Stage<T> Gap =>
        new("gap", () => new GapRun<T>(new(), work, noise: 0) { MostRows = 3 * work.Equations.Rank }.Solve());

    private Stage<T> Reweighted => new("reweighted", () => new ReweightedRun<T>(new(), work, noise: 0).Solve());

    private Stage<T> Restart =>
        new("reweighted", () => new ReweightedRun<T>(new(), work, noise: 0).SolveFrom(best(), Candidate<T>.NearZero));

    private Stage<T> Icde => new("icde-l1", () => new IcdeRun<T>(new(), work, noise: 0).Solve());

    private Stage<T> MessagePassing => new(Grampa.Name, () => new OmegaSearch<T>(new(), work).WithoutNoise());

    // The work of one ADMM step. Without a fast path, each runs conjugate gradients on products with M.
    private double StepWork
    {
        get
        {
            double length = work.Signal.Length, rows = work.Analysis.Range.Length;
            double stored = (work.Measurement.IsDense ? work.Data.Length : 0) + (work.Analysis.IsDense ? rows : 0);
            return work.Equations.IsDirect ? length * (length + rows) / 2e6
                : (((length + rows) / 2e5) + (length * stored / 1e6)) * (work.Equations.LeastLambda > 0 ? 8 : 1);
        }
    }

    /// <summary>What solves an easy problem soonest.</summary>
    public Stage<T>[] First() =>
    [
        work.Equations.IsDetermined || work.Equations.IsDirect ? Gap
        : Nonconvex(work.Equations.Rank > Plentiful * work.Signal.Length ? 30 : 50),
    ];

    public Stage<T>[] Second() => [Nonconvex(200)];

    /// <summary>The stages for data that still look cosparse.</summary>
    public IEnumerable<Stage<T>> Thorough() =>
        (work.Equations.IsDirect ? Small() : Large())
            .Where(each => each.Steps * StepWork <= MostWork)
            .Select(each => each.Stage)
            .Where(stage => work.BestFit.IsExact || stage.Name == NonconvexRun<T>.Name);

    private Stage<T> Nonconvex(int steps) => new(NonconvexRun<T>.Name, () => new NonconvexRun<T>(work).Solve(steps));

    private (Stage<T> Stage, int Steps)[] Large() =>
    [
        (Nonconvex(800), 800), (Nonconvex(3200), 3200), (Restart, PursuitSteps), (Gap, 0), (Reweighted, PursuitSteps),
        (Icde, PursuitSteps), (MessagePassing, PursuitSteps), (Nonconvex(12_800), 12_800),
    ];

    private IEnumerable<(Stage<T> Stage, int Steps)> Small()
    {
        CosupportSampler<T>? sampler = work.Analysis.Range.Length <= CosupportSampler<T>.MostRows ? new(work) : null;
        yield return (Reweighted, PursuitSteps);
        if (sampler is not null)
        {
            yield return (new(CosupportSampler<T>.Name, () => sampler.Solve(4)), 0);
        }

        yield return (MessagePassing, PursuitSteps);
        yield return (Nonconvex(3200), 3200);
        yield return (Icde, 10 * PursuitSteps);
        yield return (Restart, PursuitSteps);
        if (sampler is not null)
        {
            // Few rows have few cosupports to visit, and many make a round slow.
            double size = work.Analysis.Range.Length / 256.0, rounds = 56 * Math.Min(size, Math.Pow(size, -3));
            yield return (new(CosupportSampler<T>.Name, () => sampler.Solve(1 + (int)rounds)), 0);
        }
    }
}
