using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>Runs <see cref="Grampa"/> with the prior that it was given, or else chooses SNIPE's ω.</summary>
/// <remarks>
/// A fixed point needs the share (d − m)/p of the rows to hold x in place, and SNIPE holds a row at zero with the odds
/// exp(ω). So useful values lie a little above the log-odds of that share, whatever the operators are.
/// </remarks>
internal sealed class OmegaSearch<T>(Grampa options, Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Offsets from that base: those tried in turn for an exact answer, and the ladder climbed for the best prediction.
    private static readonly double[] ExactOffsets = [2.3, 3.3, 1.7, 4.3];
    private static readonly double[] Ladder = [0.3, 0.7, 1.2, 1.9, 2.7, 3.7, 5, 6.5];
    private const int FirstRung = 3;

    private readonly GrampaRun<T> _run = new(options, work);

    private double Base
    {
        get
        {
            double free = work.Signal.Length - Math.Min(work.Geometry.Rank, 0.5 * work.Signal.Length);
            double share = Math.Min(0.9, free / Math.Max(1, work.Rows.Count * work.Analysis.Range.Planes));
            return Math.Log(share / (1 - share));
        }
    }

    public Answer<T> Solve()
    {
        if (options.CoefficientEstimator is not null || options.Weight is not null)
        {
            return _run.Solve(omega: null, work.Noise).Answer;
        }

        if (_run.MayBeExact && work.Geometry.IsDetermined && options is { SignalEstimator: null, Support: null }
            && work.BestFit.Estimate.ToArray() is var only && work.Clamp(only) == 0
            && Exactness.Holds(work, work.Rows.ZerosOf(only)))
        {
            return new Answer<T>(
                "grampa", only, StopReason.Exact, 0)
            { Variance = new T[work.Signal.Count] }.With("noise", 0);
        }

        if (_run.MayBeExact)
        {
            double[] omegas = options.Omega is { } given ? [given]
                : Array.ConvertAll(ExactOffsets[..(_run.IsSmall ? ^0 : 1)], offset => Base + offset);
            List<GrampaRun<T>.Outcome> outcomes = [];
            foreach (double omega in omegas)
            {
                outcomes.Add(_run.Solve(omega, noise: 0));
                if (outcomes[^1].Answer.StopReason == StopReason.Exact)
                {
                    return outcomes[^1].Answer;
                }
            }

            if (work.Noise == 0)
            {
                Answer<T> best = outcomes.MinBy(outcome => outcome.Score)!.Answer;
                return best.StopReason == StopReason.Converged
                    && !work.Geometry.IsDetermined ? best with { StopReason = StopReason.Stalled } : best;
            }
        }

        // Where each measurement sees one entry of x, GAMP takes noise for signal, and cross-validation must find it.
        bool isLocal = work.Loss == Loss.Gaussian && work.Measurement.Gram is { Frequencies: null };
        double? noise = work.Noise ?? (isLocal ? new WeightSearch<T>(work, work.Rows.Isotropic).Noise : null);
        Answer<T> answer = options.Omega is { } fixedOmega ? _run.Solve(fixedOmega, noise).Answer : Climb(noise);
        return _run.MayBeExact ? UnknownNoise.Note(answer, answer.Parameters["noise"]) : answer;
    }

    // Steps along the ladder while the prediction of unseen measurements improves.
    private Answer<T> Climb(double? noise)
    {
        var outcomes = new Dictionary<int, GrampaRun<T>.Outcome>();

        // Scores are noisy, so a problem that can afford it tries every rung.
        int best = work.Geometry.IsDirect ? Enumerable.Range(0, Ladder.Length).MinBy(Score) : FirstRung;
        foreach (int direction in new[] { 1, -1 })
        {
            while ((uint)(best + direction) < Ladder.Length && Score(best + direction) < Score(best))
            {
                best += direction;
            }
        }

        return _run.IsSmall ? outcomes[best].Answer : _run.Solve(Base + Ladder[best], noise).Answer;

        double Score(int rung)
        {
            if (!outcomes.TryGetValue(rung, out GrampaRun<T>.Outcome? outcome))
            {
                outcomes[rung] = outcome = _run.Solve(Base + Ladder[rung], noise, holdsOut: !_run.IsSmall);
            }

            return outcome.Score;
        }
    }
}
