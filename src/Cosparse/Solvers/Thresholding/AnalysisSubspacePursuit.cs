namespace Cosparse.Solvers;

/// <summary>
/// ASP: each new estimate is a second fit of the data, among the signals that are zero on the step's ℓ rows.
/// </summary>
public sealed record AnalysisSubspacePursuit : MergingPursuit
{
    internal override string Label => IsRelaxed ? "rasp" : "asp";

    internal override Answer<T> Run<T>(Workspace<T> work) => MergingRun<T>.Solve(this, work, "asp", refits: true);
}
