using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>
/// Finds bars, labels and borders that were added after the noise. Their blocks are far quieter than all others, with
/// none between, and have one or two flat colours.
/// </summary>
internal static class Overlays
{
    /// <summary>The rest of the picture has at least this many times an overlay's variance.</summary>
    public const double LeastRatio = 6;

    private const double LeastShare = 0.01, MostShare = 0.75, GapShare = 0.02, LeastPlain = 0.8, MostRepeats = 0.7;

    /// <summary>The picture without what may be overlays; null if there are none.</summary>
    public static Split? Find(NoiseBlocks picture)
    {
        int[] blocks = picture.Usable;
        double[] powers = Array.ConvertAll(blocks, block => PowerOf(picture, block));
        int[] order = RadixOrder.Of(powers);
        (int gap, int best, double ratio) = (Math.Max((int)(GapShare * order.Length), 1), 0, LeastRatio);
        int last = Math.Min((int)(MostShare * order.Length), order.Length - gap - NoiseBlocks.LeastCount);
        for (int rank = Math.Max((int)(LeastShare * order.Length), 2); rank < last; rank++)
        {
            if (powers[order[rank + gap]] > ratio * powers[order[rank]])
            {
                (best, ratio) = (rank, powers[order[rank + gap]] / powers[order[rank]]);
            }
        }

        if (best == 0)
        {
            return null;
        }

        int[] quiet = Array.ConvertAll(order[..(best + 1)], i => blocks[i]);
        double[] means = [.. quiet.Select(block => picture.Brightness[block]).Order()];
        double variance = powers[order[best / 2]], tolerance = 2 * Math.Sqrt(variance);
        (double dark, double light) = (means[means.Length / 10], means[means.Length * 9 / 10]);
        return means.Count(
            mean => Math.Min(Math.Abs(mean - dark), Math.Abs(mean - light)) <= tolerance) >= LeastPlain * means.Length
            ? new(Array.ConvertAll(order[(best + gap)..], i => blocks[i]), variance, means[means.Length / 2])
            : null;
    }

    /// <summary>
    /// The blocks that are far too quiet to hold white noise, and are not flat enough to be passed over anyway.
    /// </summary>
    public static int[] FarBelow(NoiseBlocks picture, NoiseProfile noise) =>
    [
        .. Enumerable.Range(0, picture.Brightness.Length).Where(block =>
            picture.Planes[0].Places[block].Repeats < MostRepeats && LeastRatio * PowerOf(
                picture, block) < noise.Variance),
    ];

    private static double PowerOf(NoiseBlocks picture, int block) =>
        (picture.Planes[0].Ring(block, 2) + picture.Planes[0].Ring(block, 3)) / 2;

    /// <summary>The blocks that are no overlay, and the variance and the brightness of those that may be.</summary>
    internal sealed record Split(int[] Rest, double Variance, double Brightness);
}
