namespace Cosparse.Solvers;

/// <summary>
/// AIHT: a gradient step on ‖y − Mx‖², then the projection on the signals that are zero on its ℓ smallest coefficients.
/// The step size is the best one along the part of the gradient that the cosupport allows.
/// </summary>
public sealed record AnalysisIterativeHardThresholding : ThresholdingPursuit
{
    internal override string Label => "aiht";

    internal override Answer<T> Run<T>(Workspace<T> work) =>
        new GradientRun<T>(this, work, refits: false).Solve(Label);
}
