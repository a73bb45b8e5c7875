namespace Cosparse.Solvers;

/// <summary>
/// AHTP: like <see cref="AnalysisIterativeHardThresholding"/>, but it fits the data on each new cosupport.
/// </summary>
public sealed record AnalysisHardThresholdingPursuit : ThresholdingPursuit
{
    internal override string Label => "ahtp";

    internal override Answer<T> Run<T>(Workspace<T> work) => new GradientRun<T>(this, work, refits: true).Solve(Label);
}
