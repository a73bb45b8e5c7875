using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>
/// How the power of some blocks is spread over frequencies and from the quietest block to the busiest. Noise is a floor
/// that many blocks share and that levels off at low frequencies. Texture differs from block to block, and keeps
/// rising. The <see cref="NoiseGauge"/> tells the two apart from these <see cref="Features"/>.
/// </summary>
internal sealed class QuietBlocks
{
    /// <summary>Brightness, and the mean of the two colour differences.</summary>
    public const int Groups = 2;

    public const int FeatureCount = (Groups * Rings * PerRow) + 4;

    private const int Rings = NoiseSpectrum.Rings, PerRow = 7, MostShaped = 300, LeastQuiet = 5;
    private const double QuietShare = 0.1, CalmShare = 0.3, UsualShare = 0.6;

    // Powers further from the usual one than e to this say nothing more, nor do more blocks than this.
    private const double MostLog = 9, MostCount = 2000;

    private readonly BlockPowers[] _planes;
    private readonly int[] _calm;
    private readonly double[] _calmWeights;

    /// <param name="picture">The picture's blocks.</param>
    /// <param name="blocks">At least <see cref="NoiseBlocks.LeastCount"/> of them.</param>
    /// <param name="curve">Each block's power is divided by this at its brightness.</param>
    public QuietBlocks(NoiseBlocks picture, int[] blocks, NoiseCurve curve)
    {
        _planes = picture.Planes;
        double[] weights = Array.ConvertAll(blocks, block => 1 / curve.At(picture.Brightness[block]));
        double[][] powers =
        [
            .. Enumerable.Range(0, Math.Min(_planes.Length, Groups) * Rings)
                .Select(row => PowersOf(row, blocks, weights)),
        ];
        int[] order = RadixOrder.Of(Activity(powers)), level = RadixOrder.Of(powers[0]);
        int quiet = Math.Max(LeastQuiet, (int)(QuietShare * blocks.Length));
        int calm = Math.Max(quiet + 2, (int)(CalmShare * blocks.Length)), usual = Math.Max(
            calm + 2, (int)(UsualShare * blocks.Length));
        (_calm, _calmWeights) =
            (Array.ConvertAll(order[..calm], i => blocks[i]), Array.ConvertAll(order[..calm], i => weights[i]));
        Brightness = order[..quiet].Average(i => picture.Brightness[blocks[i]]);
        Floors = Array.ConvertAll(powers, power => Mean(power, order.AsSpan(..quiet)));

        int[] shaped = [.. _calm.Where((_, i) => i % Blocks.Count(calm, MostShaped) == 0)];
        double[] dispersions = [.. _planes.Take(Groups).SelectMany(plane => plane.Dispersions(shaped))];
        double unit = ((Floors[1] + Floors[2] + Floors[3]) / 3) + 1e-30;
        for (int row = 0; row < Floors.Length; row++)
        {
            Floors[row] = Math.Max(Floors[row], unit * Math.Exp(-MostLog));
            Span<float> features = Features.AsSpan(PerRow * row);
            features[0] = Log(Floors[row] / unit) / 3;
            features[1] = Log(Mean(powers[row], order.AsSpan(quiet..calm)) / Floors[row]);
            features[2] = Log(Mean(powers[row], order.AsSpan(calm..usual)) / Floors[row]) / 2;
            features[3] = Log(Mean(powers[row], level.AsSpan(..quiet)) / Floors[row]);
            features[4] = Log(Quantiles.AtRank(powers[row], calm) / Floors[row]);
            features[5] = Log(Quantiles.AtRank(powers[row], quiet / 2) / Floors[row]);

            // The lowest ring has one cell and so no shape. Its place goes to the evenness of the pixels' steps.
            features[6] = row % Rings > 0
                ? (float)(4 * (dispersions[row] - 1.1))
                : (float)(15 * (shaped.Average(block => _planes[row / Rings].Places[block].Evenness) - (2 / Math.PI)));
        }

        Features[^4] = Log(Math.Min(blocks.Length, MostCount) / 200.0) / 2;
        Features[^3] = _planes.Length == 1 ? 0 : 1;
        Features[^2] = (float)(3 * _calm.Average(block => _planes[0].Places[block].Repeats));
        Features[^1] = (float)Math.Sqrt(picture.FlatShare);

        static float Log(double ratio) => (float)Math.Clamp(Math.Log(ratio), -MostLog, MostLog);
    }

    /// <summary>Numbers of the order of 1 that do not depend on the picture's units.</summary>
    public float[] Features { get; } = new float[FeatureCount];

    /// <summary>The mean power of the quietest blocks in each ring, group after group.</summary>
    public double[] Floors { get; }

    /// <summary>Their mean brightness.</summary>
    public double Brightness { get; }

    /// <summary>How far a row is from Gaussian noise, for which it is near zero.</summary>
    public float Shape(int row) => Features[(PerRow * row) + 6];

    /// <summary>The mean spectrum of the calmer blocks.</summary>
    public NoiseSpectrum SpectrumOf(int plane) => _planes[plane].Sum(_calm, i => _calmWeights[i] / _calm.Length);

    /// <summary>Texture shows first in the coarse detail of brightness. The coarsest is often only shading.</summary>
    private static double[] Activity(double[][] powers)
    {
        double[] activity = new double[powers[0].Length];
        for (int i = 0; i < activity.Length; i++)
        {
            activity[i] = (0.05 * powers[0][i]) + powers[1][i] + (2 * (powers[2][i] + powers[3][i]));
        }

        return activity;
    }

    private static double Mean(double[] values, ReadOnlySpan<int> chosen)
    {
        double sum = 0;
        foreach (int i in chosen)
        {
            sum += values[i];
        }

        return sum / chosen.Length;
    }

    private double[] PowersOf(int row, int[] blocks, double[] weights)
    {
        (BlockPowers first, BlockPowers second) = row < Rings ? (_planes[0], _planes[0]) : (_planes[1], _planes[2]);
        double[] powers = new double[blocks.Length];
        for (int i = 0, ring = row % Rings; i < powers.Length; i++)
        {
            powers[i] = weights[i] * (first.Ring(blocks[i], ring) + second.Ring(blocks[i], ring)) / 2;
        }

        return powers;
    }
}
