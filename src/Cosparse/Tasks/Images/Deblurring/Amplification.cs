using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Tests a sharpened plane for amplified noise. Where the data are quietest, a sound result has a spectrum that falls,
/// as every scene's does. Amplified noise is strongest at the finest detail that the blur lets through, and makes
/// mazes.
/// </summary>
internal static class Amplification
{
    private const double QuietShare = 0.3;

    // A ring is suspect if it has this share of the power of a lower one, and this many times that of the data.
    private const double LeastRise = 0.8, LeastGain = 3;

    // Points of light have a level spectrum too, but are far from Gaussian.
    private const double LeastEvenness = 0.4;

    // Ripples below this share of the contrast are not seen.
    private const double LeastLevel = 0.02;

    /// <param name="data">The blurred plane.</param>
    /// <param name="result">The result, of the same size.</param>
    /// <param name="contrast">The data's standard deviation.</param>
    public static bool IsSeen(PlaneRows data, float[] result, double contrast)
    {
        BlockPowers before = new(data), after = new(PlaneRows.Of(data.Shape, result) with { Missing = data.Missing });
        int[] quiet = [.. Enumerable.Range(0, before.Places.Length)
            .Where(block => before.Places[block].Repeats <= NoiseFloor.MostRepeats)
            .OrderBy(block => before.Ring(block, 0) + (4 * before.Ring(block, 1)))];
        quiet = quiet[..(int)(QuietShare * quiet.Length)];
        if (quiet.Length < NoiseBlocks.LeastCount
            || Quantiles.Median(quiet.Length, i => after.Places[quiet[i]].Evenness) < LeastEvenness)
        {
            return false;
        }

        double[] given = Medians(before), made = Medians(after);
        return Enumerable.Range(2, NoiseSpectrum.Rings - 2).Any(ring => made[ring] > LeastRise * made[..ring].Min()
            && made[ring] > LeastGain * given[ring] && made[ring] > Math.Pow(LeastLevel * contrast, 2));

        double[] Medians(BlockPowers plane) =>
            [
                .. Enumerable.Range(0, NoiseSpectrum.Rings)
                    .Select(ring => Quantiles.Median(quiet.Length, i => plane.Ring(quiet[i], ring))),
            ];
    }
}
