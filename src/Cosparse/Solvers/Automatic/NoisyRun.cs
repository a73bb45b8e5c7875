using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// What <see cref="AutomaticSolver"/> does with data that have no exact answer. It tries ℓ1, reweighted ℓ1 and the fit
/// on a cosupport, and keeps whichever best predicts unseen measurements.
/// </summary>
/// <remarks>
/// The candidates do not depend on a noise level that is given, so a true one cannot make them worse. It serves to
/// vouch for a fit on a cosupport, and <see cref="GivenNoise"/> then holds the winner to it.
/// </remarks>
/// <param name="work">The problem.</param>
/// <param name="tried">Receives the name of each solver that runs.</param>
internal sealed class NoisyRun<T>(Workspace<T> work, List<string> tried)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static readonly Notice Approximate = new(
        "approximate",
        "No exactly cosparse signal was found, so the estimate is approximate. It may be far off if the measurements " +
        "are too few or too noisy.");

    // A score that rests on fewer equations than this, beyond those that the fit follows, is chance.
    private const int FewestFree = 8;

    private Trial Plain => work.CrossValidation.Best;

    // The others must predict this much better than ℓ1, since their scores run a little low, and scatter.
    private double Margin => Math.Min(0.95, 1 - (1 / Math.Sqrt(work.Data.Length)));

    // A mask's samples say nothing of how well the entries between them are filled.
    private bool IsPredictable => work.Equations.IsDetermined || !work.Equations.SeesEntries;

    /// <summary>Whether an exact fit says nothing: there is noise, and rounding may give equal neighbours.</summary>
    public static bool RulesOutExact(Workspace<T> work) =>
        work.Noise > 0 && (work.Equations.IsDetermined || work.Equations.SeesEntries);

    /// <param name="nearMiss">An answer of the search that is all but exact, if there is one.</param>
    /// <param name="skipsExactFit">As <see cref="L1Run{T}.SkipsExactFit"/>.</param>
    public Answer<T> Solve(Answer<T>? nearMiss, bool skipsExactFit)
    {
        Refit<T>? refit = nearMiss is not null && IsPredictable ? Refit<T>.Of(work, nearMiss.Estimate) : null;
        if (refit is { IsClear: true } && refit.Score < Plain.Score && !IsGuess(refit))
        {
            return Noted(Conclude(nearMiss!, refit), isGuess: false);
        }

        tried.Add("l1");
        Answer<T> plain = new L1Run<T>(new(), work) { SkipsExactFit = skipsExactFit }.Unguided();
        if (plain.StopReason == StopReason.Exact || work.BestFit.IsConfirmed)
        {
            return RulesOutExact(work) ? GivenNoise.Follow(work, seen: 0, tried) : plain;
        }

        if (!IsPredictable || work.Rows.ZerosOf(plain.Estimate).Count == work.Rows.Count)
        {
            return Noted(plain, IsGuess(null));
        }

        tried.Add(ReweightingSearch<T>.Name);
        var search = new ReweightingSearch<T>(work, plain.Estimate);
        Answer<T> source = nearMiss ?? plain;
        if (Refit<T>.Of(work, search.Answer.Estimate) is { } second && !(refit?.Score <= second.Score))
        {
            (source, refit) = (search.Answer, second);
        }

        // From a few measurements that nothing predicts, a good score is chance, and ℓ1's caution errs least.
        bool isGuess = IsGuess(refit), mayBeChance = isGuess && work.Equations.IsDirect;
        (Answer<T> answer, double score) = search.Best is { } best && best.Score < Margin * Plain.Score && !mayBeChance
            ? (search.Answer, best.Score)
            : (plain, Plain.Score);
        bool isRefit = refit is not null && !mayBeChance && Beats(refit, score);
        answer = isRefit ? Conclude(source, refit!) : answer;
        return Noted(answer with { Warning = plain.Warning }, isGuess);
    }

    // Where any data could be fitted, what passes for noise may be a part of the signal that M sees too little of.
    private Answer<T> Noted(Answer<T> answer, bool isGuess)
    {
        bool isDenoising = work.Equations.IsDetermined && work.Measurement.Gram is { IsExact: true };
        bool isAssumed = work is { Noise: null, BestFit.IsExact: true } && !isDenoising;
        answer = GivenNoise.Reconcile(work, answer, tried);
        return answer.Warning is not null ? answer
            : isGuess ? answer with { Warning = Approximate }
            : isAssumed ? UnknownNoise.Note(answer, answer.Parameters.GetValueOrDefault("noise"))
            : answer;
    }

    // Whether the data do not fix x, and no fit predicts them fairly or to within the noise that was given. A fit that
    // only interpolates them does not count.
    private bool IsGuess(Refit<T>? refit)
    {
        bool isScored = work.CrossValidation.SeesNoise && Plain.FreeShare * work.Data.Length >= FewestFree;
        double score = Math.Min(refit?.Score ?? double.MaxValue, isScored ? Plain.Score : double.MaxValue);
        double fair = Math.Max(
            Triage<T>.FairPrediction * Vectors<T>.Norm(work.Data),
            GivenNoise.Disagreement * (work.Noise ?? 0) * Math.Sqrt(work.Data.Length));
        return work.Equations.Rank < work.Signal.Length && score > fair;
    }

    // A cosupport that stands clear of the noise costs nothing to choose. If it beats ℓ1, it need only be as good as
    // reweighting within the scatter of the scores, or leave no more than the noise that was given.
    private bool Beats(Refit<T> refit, double score)
    {
        double scatter = 1 + (1.5 / Math.Sqrt(refit.Equations));
        return refit.Score < Margin * score
            || (refit.IsClear && refit.ScoreAt(1) < Margin * Plain.Score
                && (refit.ScoreAt(1) < scatter * score || refit.Noise < scatter * work.Noise));
    }

    private Answer<T> Conclude(Answer<T> source, Refit<T> refit)
    {
        var answer = new Answer<T>(source.Solver, refit.Estimate, StopReason.Converged, source.Iterations)
        {
            Cosupport = refit.Zeros,
        };
        return answer
            .With("weight", work.CrossValidation.Weight * work.WeightScale)
            .With("noise", refit.Noise * work.DataScale);
    }
}
