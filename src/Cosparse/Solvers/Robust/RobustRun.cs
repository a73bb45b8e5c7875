using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>Serves <see cref="Loss.Robust"/> with any solver, by leaving the wild measurements out.</summary>
internal static class RobustRun
{
    // Past this share, the outliers have a say in the fit that finds them.
    private const double MostShare = 0.2;

    private static Notice TooFew => new(
        "option-ignored", $"No outliers were sought: that takes at least {Outliers.LeastRows} measurements.");

    public static Recovery<T> Solve<T>(
        Solver solver, Problem<T> problem, IProgress<SolverProgress>? progress, CancellationToken cancellation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] wild = Outliers.Find(problem, solver.Seed, progress, cancellation);
        Recovery<T> result = solver.Solve(problem.Without(wild) with { Loss = Loss.Gaussian }, progress, cancellation);
        result.Outliers = wild;
        result.Parameters = new Dictionary<string, double>(result.Parameters) { ["outliers"] = wild.Length };
        result.Notices =
        [
            .. problem.WithOwnMissingNotice(result.Notices),
            .. problem.PresentRows.Length < Outliers.LeastRows ? [TooFew] : (Notice[])[],
            .. NoticeOf(wild.Length, problem.PresentRows.Length) is { } many ? [many] : (Notice[])[],
        ];
        return result;
    }

    /// <summary>A warning if there are too many outliers to be sure of them.</summary>
    public static Notice? NoticeOf(long wild, long all) => wild <= MostShare * all
        ? null
        : new("many-outliers", $"{wild} of the {all} measurements were taken as wild. So many cannot be told from " +
            "the others with confidence; the operator or the prior may not suit the data.");
}
