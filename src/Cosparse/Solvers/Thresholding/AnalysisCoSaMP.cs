namespace Cosparse.Solvers;

/// <summary>
/// ACoSaMP: each new estimate is the projection of the step's fit on the signals that are zero on its ℓ rows.
/// </summary>
public sealed record AnalysisCoSaMP : MergingPursuit
{
    internal override string Label => IsRelaxed ? "racosamp" : "acosamp";

    internal override Answer<T> Run<T>(Workspace<T> work) => MergingRun<T>.Solve(this, work, "acosamp", refits: false);
}
