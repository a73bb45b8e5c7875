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
    private const int LowPoints = 4;
    private const int AnnealingRounds = 20;

    // No measurement is held out whose square is more than this many times the mean square.
    private const double Outsized = 20;

    // Offsets from that base: those tried in turn for an exact answer, and the grid searched for the best prediction.
    private static readonly double[] ExactOffsets = [2.3, 3.3, 1.7, 4.3];
    private static readonly double[] GridOffsets = [0.3, 0.7, 1.2, 1.9, 2.7, 3.7, 5, 6.5];

    // The offsets tried from the best one on. By the last, noise holds no row of a cosparse signal away from zero.
    private static readonly double[] SharpOffsets = [3.5, 7, 12.5];

    // The offsets at which a run that has not found the signal is started again and again, in turn.
    private static readonly double[] AnnealingOffsets = [4, 6];

    private readonly GampModel<T> _model = new(options, work);
    private int _iterations;

    private double Base
    {
        get
        {
            double free = work.Signal.Length - Math.Min(work.Equations.Rank, 0.5 * work.Signal.Length);
            double share = Math.Min(0.9, free / Math.Max(1, work.Rows.Count * work.Analysis.Range.Planes));
            return Math.Log(share / (1 - share));
        }
    }

    private bool MaySharpen => work.Loss == Loss.Gaussian && _model.HasNoiseLevel;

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
        Answer<T> answer = options.Omega is { } given ? Run(given, noise).Answer : SearchGrid(noise);
        return noiseless is null ? answer : UnknownNoise.Note(answer, answer.Parameters["noise"]);
    }

    /// <summary>Looks for an exact answer alone.</summary>
    public Answer<T> WithoutNoise()
    {
        if (work.Equations.IsDetermined && _model.CanDebias && work.BestFit.Estimate.ToArray() is var only
            && work.Clamp(only) == 0 && Exactness.Holds(work, only) is var isExact
            && (isExact || work.Noise == 0))
        {
            StopReason reason = isExact ? StopReason.Exact : StopReason.Converged;
            return new Answer<T>(Grampa.Name, only, reason, 0) { Variance = new T[work.Signal.Count] }.With("noise", 0);
        }

        double[] offsets = _model.IsSmall ? ExactOffsets : ExactOffsets[..1];
        List<GampOutcome<T>> failures = [];
        foreach (double omega in options.Omega is { } given ? [given] : offsets.Select(offset => Base + offset))
        {
            failures.Add(Run(omega, noise: 0));
            if (failures[^1].Answer is { StopReason: StopReason.Exact } found)
            {
                return found;
            }
        }

        Answer<T> best = failures.MinBy(failure => failure.Score)!.Answer with { Iterations = _iterations };
        bool hasFailed = best.StopReason == StopReason.Converged && _model.CanDebias && !work.Equations.IsDetermined;
        return hasFailed ? best with { StopReason = StopReason.Stalled } : best;
    }

    // Finds the point of the grid that best predicts unseen measurements, and goes on from there.
    private Answer<T> SearchGrid(double? noise)
    {
        bool[]? held = _model.IsSmall ? null : DrawHeld();
        var tried = new GampOutcome<T>?[GridOffsets.Length];
        double ScoreAt(int point) => (tried[point] ??= Run(Base + GridOffsets[point], noise, held)).Score;

        // Scores are noisy and may have two minima. So all low points are tried, and the rest too if that is cheap.
        int best = Enumerable.Range(0, work.Equations.IsDirect ? GridOffsets.Length : LowPoints).MinBy(ScoreAt);
        while (best + 1 < GridOffsets.Length && !IsPromising() && ScoreAt(best + 1) < ScoreAt(best))
        {
            best++;
        }

        GampOutcome<T> found = tried[best]!;
        if (MaySharpen && held is null && work.Equations.IsDirect && !found.NearsNoise)
        {
            found = Anneal(found, noise) ?? found;
        }

        GampOutcome<T>? sharpest = MaySharpen && (held is null || IsPromising())
            ? NewSharpening().From(
                found, SharpOffsets.Select(offset => Base + offset), (omega, last) => Run(omega, noise, earlier: last))
            : null;
        GampOutcome<T> chosen = sharpest ?? (held is null ? found : Run(Base + GridOffsets[best], noise));
        return chosen.Answer with { Iterations = _iterations };

        Sharpening<T> NewSharpening() => new(work, [.. tried.OfType<GampOutcome<T>>()], isNoiseLearned: noise is null);
        bool IsPromising() => MaySharpen && NewSharpening().IsPromising(tried[best]!);
    }

    // With barely enough measurements, GAMP wanders among wrong cosupports until it meets the right one by chance.
    // Each new start cools it and lets it warm again, which finds that far sooner than one long run.
    private GampOutcome<T>? Anneal(GampOutcome<T> last, double? noise)
    {
        for (int round = 0; round < AnnealingRounds && !last.NearsNoise; round++)
        {
            last = Run(Base + AnnealingOffsets[round % AnnealingOffsets.Length], noise, earlier: last);
        }

        return last.NearsNoise ? last : null;
    }

    // A measurement that dwarfs the rest, as the zero frequency does, is one that no other predicts. Its error would
    // be all of the score.
    private bool[] DrawHeld()
    {
        SeededRandom random = work.Random.Fork(7);
        double[] y = _model.Likelihood.Data;
        int count = work.Measurement.Range.Count;
        double most = Outsized * _model.Likelihood.MeanSquare;
        return [.. Enumerable.Range(0, count).Select(row => random.NextDouble() < HeldShare
            && y[row] * y[row] <= most && y[^(count - row)] * y[^(count - row)] <= most)];
    }

    private GampOutcome<T> Run(double? omega, double? noise, bool[]? held = null, GampOutcome<T>? earlier = null)
    {
        GampOutcome<T> outcome =
            new GampRun<T>(_model, omega, noise, held).Solve(work.Random.Fork(8 + _iterations), earlier);
        return outcome with { Answer = outcome.Answer with { Iterations = _iterations += outcome.Answer.Iterations } };
    }
}
