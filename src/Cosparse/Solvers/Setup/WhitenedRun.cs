using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>Serves weighted measurements with a solver that knows only white noise.</summary>
internal static class WhitenedRun
{
    public static Recovery<T> Solve<T>(
        Solver solver, Problem<T> problem, IProgress<SolverProgress>? progress, CancellationToken cancellation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Recovery<T> result = solver.Recover(
            problem.Whitened(), progress is null ? null : new Unweighted<T>(problem, progress), cancellation);
        result.Residual = problem.ResidualAt(result.Estimate);
        result.Notices = problem.WithOwnMissingNotice(result.Notices);
        return result;
    }

    private sealed class Unweighted<T>(Problem<T> problem, IProgress<SolverProgress> listener)
        : IProgress<SolverProgress>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        public void Report(SolverProgress value) =>
            listener.Report(value.Estimate is { } x ? value with { Residual = problem.ResidualAt(x) } : value);
    }
}
