using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Reweighted ℓ1 (Candès, Wakin and Boyd) for noisy data, with each round scored by cross-validation. The threshold
/// halves from round to round, for as long as the score does not rise.
/// </summary>
/// <remarks>
/// A cosparse signal's score falls as its large coefficients are spared, and a photograph's rises at once.
/// </remarks>
internal sealed class ReweightingSearch<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public const string Name = "reweighted";

    // The first threshold, as a share of the largest coefficient.
    private const double FirstShare = 0.25;

    // The first weight as a multiple of ℓ1's, and its growth in each round. Noise passes a logarithmic penalty above
    // about the geometric mean of weight and threshold, so that must fall more slowly than the threshold.
    private const double FirstWeight = 1.5;
    private const double Growth = 1.41;

    // The first rounds' scores are too low, since the perturbed solve's weights have not yet parted from the fit's.
    private const int FirstSoundRound = 3;
    private const int MostRounds = 7;
    private const int StepsInRound = 40;

    /// <summary>Runs the rounds from ℓ1's estimate.</summary>
    public ReweightingSearch(Workspace<T> work, T[] start)
    {
        WeightSearch<T> plain = work.CrossValidation;
        var fits = new CrossValidation<T>(work, work.Rows.Singly, start);

        // Where ℓ1 does best by all but interpolating, its weight says nothing of the noise in a coefficient.
        double noiseGain = work.Equations.MeanGain / Math.Sqrt(work.Rows.SquaredNorm), noise = plain.Noise;
        double weightPerNoise = FirstWeight * Math.Max(noise > 0 ? plain.Weight / noise : 0, noiseGain);
        double threshold = FirstShare * Vectors<T>.MaxAbs(work.Rows.MagnitudesOf(start));

        // Scores scatter, and the more so the fewer the equations. A small problem can afford to wait that out.
        double scatter = 1 / Math.Sqrt(fits.Equations), least = double.PositiveInfinity;
        double mostRise = 1.02 + (work.Equations.IsDirect ? 2 * scatter : 0);
        Answer = new(Name, start, StopReason.Converged, 0) { ZeroShare = 1e-3 };
        for (int round = 1; round <= MostRounds && noise > 0; round++)
        {
            fits.Reweigh(threshold);
            Trial trial = fits.Try(weightPerNoise * noise, StepsInRound);
            if (!(trial.Score <= mostRise * least))
            {
                break;
            }

            double left = trial.NoiseLevel(fits.Equations, leastFreeShare: 0.1);
            if (round >= FirstSoundRound && !(Best?.Score * (1 + (0.2 * scatter)) < trial.Score))
            {
                Best = trial;
                Answer = (Answer with { Estimate = [.. fits.Solver.Estimate], Iterations = round })
                    .With("weight", trial.Weight * work.WeightScale)
                    .With("noise", left * work.DataScale);
            }

            // ℓ1's noise level includes its own error, which the rounds remove.
            (least, noise) = (Math.Min(least, trial.Score), Math.Min(noise, left));
            (threshold, weightPerNoise) = (threshold / 2, weightPerNoise * Growth);
        }
    }

    /// <summary>The round that predicts best; null if the score rose too soon to trust any.</summary>
    public Trial? Best { get; }

    /// <summary>That round's answer, or else the start.</summary>
    public Answer<T> Answer { get; }
}
