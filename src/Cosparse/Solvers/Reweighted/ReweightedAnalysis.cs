namespace Cosparse.Solvers;

/// <summary>
/// Solves a series of weighted problems, each time with less weight on the coefficients that came out large. A soft
/// threshold γ between large and small falls from round to round, down to the size of the noise.
/// </summary>
/// <remarks>
/// With the ℓ1 penalty the weights are γ/(γ + |Ωx|), after Candès, Wakin and Boyd: that is SARA with stacked wavelets,
/// and RW-TV with differences. With the ℓ2 penalty they are γ²/(γ² + |Ωx|²): reweighted least squares. Noise is met as
/// <see cref="GreedyAnalysisPursuit"/> meets it.
/// </remarks>
public sealed record ReweightedAnalysis : Solver
{
    /// <summary>
    /// What each round minimises. By default ℓ2 for exact data and ℓ1 for noisy ones, where each does best.
    /// </summary>
    public Penalty? Penalty
    {
        get;
        init => field = value is { } penalty ? Setting.Defined(penalty, "penalty") : null;
    }

    /// <summary>
    /// Whether all differences at a point share one weight and one length, as in RW-TV. The default is false.
    /// </summary>
    public bool IsIsotropic { get; init; }

    /// <summary>The factor by which γ falls in each round. Nearer to 1 recovers more, in more rounds.</summary>
    public double? Decay
    {
        get;
        init => field = value == 1
            ? throw new InvalidInputException("The decay must be below 1.")
            : Setting.Fraction(value, "decay");
    }

    internal override string Label => "reweighted";

    internal override Answer<T> Run<T>(Workspace<T> work) =>
        UnknownNoise.Pursue(work, noise => new ReweightedRun<T>(this, work, noise).Solve());
}
