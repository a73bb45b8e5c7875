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
    public const double FairPrediction = 0.2;
    private const double GoodPrediction = 0.1;

    // As a share of y.
    private const double FaintNoise = 0.02;

    // From a smaller share of the unknowns than this, a cosparse signal too may take long to show itself.
    private const double WellSampled = 0.1;

    // With more non-zeros than this for each equation, an estimate is far from any signal that could be found.
    private const double MostCrowding = 1.9;

    /// <summary>The answers that were not exact, in order.</summary>
    public List<Candidate<T>> Candidates { get; } = [];

    private WeightSearch<T> Validation => work.CrossValidation;

    // A level that is given changes nothing here, so that giving it can never cut short a search that would succeed.
    private bool MayBeNoisy => work.Noise is not 0;

    // Repeated measurements predict each other, so even the closest fit leaves their share of the data.
    private bool SeesNoise =>
        Validation.SeesNoise
        && (work.BestFit.IsExact || Validation.FreeShare > 1 - (0.9 * work.Equations.Rank / work.Data.Length));

    /// <summary>
    /// Whether the noise that repeated measurements show is faint. No answer is then exact, but a near miss may be much
    /// better than ℓ1's.
    /// </summary>
    public bool HasFaintNoise() =>
        MayBeNoisy && work.Equations.Rank < work.Signal.Length && !work.Equations.SeesEntries
        && work.BestFit.Residual < FaintNoise * Vectors<T>.Norm(work.Data);

    /// <summary>Whether the last answer came near enough, or the problem is small enough, to try again now.</summary>
    public bool IsPromising() => work.Equations.IsDirect || Candidates[^1].Freedom < 0.35;

    /// <summary>Whether a fit that leaves part of the data predicts them clearly better than a closer one.</summary>
    public bool IsNoisy() =>
        MayBeNoisy && SeesNoise
        && Validation.PredictionError < (Validation.FreeShare > 0.3 ? FairPrediction : GoodPrediction);

    /// <summary>
    /// Whether ℓ1 does well, and annealing four times as slowly gave no sparser fit. A photograph has many fits that
    /// are about equally sparse, where a cosparse signal draws the search toward itself.
    /// </summary>
    public bool IsCompressible() =>
        !work.Equations.IsDirect && Validation.PredictionError < FairPrediction
        && work.Equations.Rank > WellSampled * work.Signal.Length
        && Candidates is [var first, .., { IsNearMiss: false } last] && last.Crowding > 0.9 * first.Crowding;

    /// <summary>Whether three tries were all far from sparse, or the last got no further than the one before.</summary>
    public bool IsHopeless() =>
        !work.Equations.IsDirect && Candidates is [.., var before, var last]
        && ((Candidates.Count >= 3 && Candidates.TrueForAll(candidate => candidate.Crowding > MostCrowding))
            || (MayBeNoisy && (last.IsNearMiss ? last.Repeats(before) : IsStuck(before, last))));

    private bool IsStuck(Candidate<T> before, Candidate<T> last) => Candidates.Count switch
    {
        // Short of a cosparse signal, each try ends far from the last. Those for a photograph share its broad shapes.
        3 => last.Crowding > 0.85 * before.Crowding && (SeesNoise || last.DistanceTo(before) < 0.25),

        // Where ℓ1 predicts nothing, M is like a random matrix, and the other solvers have a chance of their own.
        4 => last.Crowding > 0.9 * before.Crowding && Validation.PredictionError < FairPrediction,
        _ => false,
    };
}
