using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Runs <see cref="Grampa"/> with the prior that it was given, or else chooses SNIPE's ω.</summary>
/// <remarks>
/// A fixed point needs the share (d − m)/p of the rows to hold x in place, and SNIPE holds a row at zero with the odds
/// exp(ω). So useful values lie a little above the log-odds of that share, whatever the operators are.
/// </remarks>
internal sealed class OmegaSearch<T>(Grampa options, Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double HeldShare = 0.06;
    private const int LowRungs = 4;

    // Offsets from that base: those tried in turn for an exact answer, and the ladder climbed for the best prediction.
    private static readonly double[] ExactOffsets = [2.3, 3.3, 1.7, 4.3];
    private static readonly double[] Ladder = [0.3, 0.7, 1.2, 1.9, 2.7, 3.7, 5, 6.5];

    private readonly GampModel<T> _model = new(options, work);
    private int _iterations;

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
            return Run(omega: null, work.Noise).Answer;
        }

        Answer<T>? noiseless = _model.MayBeExact ? WithoutNoise() : null;
        if (noiseless is not null && (noiseless.StopReason == StopReason.Exact || work.Noise == 0))
        {
            return noiseless;
        }

        // Where each measurement sees one entry of x, GAMP takes noise for signal, and cross-validation must find it.
        bool isLocal = work.Loss == Loss.Gaussian && work.Measurement.Gram is { Frequencies: null };
        double? noise = work.Noise ?? (isLocal ? work.CrossValidation.Noise : null);
        Answer<T> answer = options.Omega is { } given ? Run(given, noise).Answer : Climb(noise);
        return noiseless is null ? answer : UnknownNoise.Note(answer, answer.Parameters["noise"]);
    }

    /// <summary>Looks for an exact answer alone.</summary>
    public Answer<T> WithoutNoise()
    {
        if (work.Geometry.IsDetermined && _model.CanDebias && work.BestFit.Estimate.ToArray() is var only
            && work.Clamp(only) == 0 && Exactness.Holds(work, only) is var isExact
            && (isExact || work.Noise == 0))
        {
            StopReason reason = isExact ? StopReason.Exact : StopReason.Converged;
            return new Answer<T>(Grampa.Name, only, reason, 0) { Variance = new T[work.Signal.Count] }.With("noise", 0);
        }

        double[] offsets = _model.IsSmall ? ExactOffsets : ExactOffsets[..1];
        List<(Answer<T> Answer, double Score)> failures = [];
        foreach (double omega in options.Omega is { } given ? [given] : offsets.Select(offset => Base + offset))
        {
            failures.Add(Run(omega, noise: 0));
            if (failures[^1].Answer is { StopReason: StopReason.Exact } found)
            {
                return found;
            }
        }

        Answer<T> best = failures.MinBy(failure => failure.Score).Answer with { Iterations = _iterations };
        bool hasFailed = best.StopReason == StopReason.Converged && _model.CanDebias && !work.Geometry.IsDetermined;
        return hasFailed ? best with { StopReason = StopReason.Stalled } : best;
    }

    // Finds the rung of the ladder that best predicts unseen measurements.
    private Answer<T> Climb(double? noise)
    {
        SeededRandom random = work.Random.Fork(7);
        bool[]? held = _model.IsSmall
            ? null
            : [.. Enumerable.Range(0, work.Measurement.Range.Count).Select(_ => random.NextDouble() < HeldShare)];
        var tried = new (Answer<T> Answer, double Score)?[Ladder.Length];
        double ScoreAt(int rung) => (tried[rung] ??= Run(Base + Ladder[rung], noise, held)).Score;

        // Scores are noisy and may have two minima. So all low rungs are tried, and the rest too if that is cheap.
        int best = Enumerable.Range(0, work.Geometry.IsDirect ? Ladder.Length : LowRungs).MinBy(ScoreAt);
        while (best + 1 < Ladder.Length && ScoreAt(best + 1) < ScoreAt(best))
        {
            best++;
        }

        return held is null
            ? tried[best]!.Value.Answer with { Iterations = _iterations }
            : Run(Base + Ladder[best], noise).Answer;
    }

    private (Answer<T> Answer, double Score) Run(double? omega, double? noise, bool[]? held = null)
    {
        (Answer<T> answer, double score) =
            new GampRun<T>(_model, omega, noise, held).Solve(work.Random.Fork(8 + _iterations));
        return (answer with { Iterations = _iterations += answer.Iterations }, score);
    }
}
