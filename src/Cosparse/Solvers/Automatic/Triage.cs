using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Signs that a longer search would find no exact answer.</summary>
/// <remarks>
/// To cross-validation, a signal that is beyond the reach of ℓ1 looks much like noise, and under a random matrix just
/// like it. So its word counts only where ℓ1 predicts unseen measurements well.
/// </remarks>
internal sealed class Triage<T>(Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Errors in predicting an unseen measurement, as shares of y.
    private const double FairPrediction = 0.2;
    private const double GoodPrediction = 0.1;

    // From a smaller share of the unknowns than this, a cosparse signal too may take long to show itself.
    private const double WellSampled = 0.1;

    // With more non-zeros than this for each equation, an estimate is far from any signal that could be found.
    private const double MostCrowding = 1.9;

    /// <summary>The answers that were not exact, in order.</summary>
    public List<Candidate<T>> Candidates { get; } = [];

    private WeightSearch<T> Validation => work.CrossValidation;

    /// <summary>
    /// Whether the noise that repeated measurements show is far too faint to be what holds ℓ1 back. No answer is then
    /// exact, but a near miss may be much the better one.
    /// </summary>
    public bool HasFaintNoise() =>
        work.Noise is null && !work.Geometry.IsDetermined && work.Geometry.LeastLambda == 0
        && 10 * work.BestFit.Residual < Validation.PredictionError * Vectors<T>.Norm(work.Data);

    /// <summary>Whether the last answer came near enough, or the problem is small enough, to try again now.</summary>
    public bool IsPromising() => work.Geometry.IsDirect || Candidates[^1].Freedom < 0.35;

    /// <summary>Whether a fit that leaves part of the data predicts them clearly better than a closer one.</summary>
    public bool IsNoisy() =>
        work.Noise is null && work.BestFit.IsExact && Validation.SeesNoise
        && Validation.PredictionError < (Validation.FreeShare > 0.3 ? FairPrediction : GoodPrediction);

    /// <summary>
    /// Whether ℓ1 does well, and annealing four times as slowly gave no sparser fit. A photograph has many fits that
    /// are about equally sparse, where a cosparse signal draws the search toward itself.
    /// </summary>
    public bool IsCompressible() =>
        !work.Geometry.IsDirect && Validation.PredictionError < FairPrediction
        && work.Geometry.Rank > WellSampled * work.Signal.Length
        && Candidates is [var first, .., { Freedom: > 0.25 } last] && last.Crowding > 0.9 * first.Crowding;

    /// <summary>Whether three tries were all far from sparse, or the last two came to the same near miss.</summary>
    public bool IsHopeless() =>
        !work.Geometry.IsDirect && Candidates is [.., var before, var last]
        && (last.Repeats(before)
            || (Candidates.Count >= 3 && Candidates.TrueForAll(candidate => candidate.Crowding > MostCrowding)));
}
