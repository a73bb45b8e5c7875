namespace Cosparse.Solvers;

/// <summary>
/// Chooses a solver from the problem. It tries <see cref="GreedyAnalysisPursuit"/> on data that may be free of noise,
/// and keeps the answer if that is exactly cosparse and within the bounds. Otherwise it runs <see cref="AnalysisL1"/>.
/// Any loss but the Gaussian goes to <see cref="Grampa"/>.
/// <see cref="Recovery{T}.Solver"/> names the one that gave the estimate.
/// </summary>
public sealed record AutomaticSolver : Solver
{
    internal override bool ServesAnyLoss => true;

    internal override Answer<T> Run<T>(Workspace<T> work)
    {
        if (work.Loss != Loss.Gaussian)
        {
            return new Grampa().Run(work);
        }

        if (work.Noise is null or 0 && work.BestFit.IsExact)
        {
            var gap = new GapRun<T>(new(), work, noise: 0) { MostRows = 3 * work.Geometry.Rank };
            if (gap.Solve() is { StopReason: StopReason.Exact } exact
                && work.Clamp(exact.Estimate) <= work.Rows.Tolerance)
            {
                return exact;
            }
        }

        return new AnalysisL1().Run(work);
    }
}
