using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>
/// Tells how much of the power of <see cref="QuietBlocks"/> is noise, in each ring of frequencies. It is a small
/// network, trained on simulated instruments by the <c>gauge</c> benchmark. It can only take texture away from what was
/// measured, and allow for the bias of choosing the quietest.
/// </summary>
internal sealed class NoiseGauge(Perceptron network)
{
    public const string KindName = "gauge";

    public const int Depth = 3, Rows = QuietBlocks.Groups * NoiseSpectrum.Rings;

    /// <summary>
    /// For each row the logarithm of a share, and that of its likely error; then the odds of white noise.
    /// </summary>
    public const int OutputCount = (2 * Rows) + 1;

    /// <summary>The range of the logarithm of a share.</summary>
    public const double LeastLog = -5, MostLog = 1.5;

    private static readonly Lazy<NoiseGauge> Shipped =
        new(() => new(Perceptron.From(ModelFile.Bundled(KindName), Depth)));

    public static NoiseGauge Bundled => Shipped.Value;

    /// <summary>
    /// The row whose floor a row's share is of. The lowest ring holds shading, and takes the next one's.
    /// </summary>
    public static int BaseOf(int row) => row % NoiseSpectrum.Rings == 0 ? row + 1 : row;

    public GaugeReading Read(QuietBlocks blocks)
    {
        float[] outputs = network.Apply(blocks.Features);
        double[] shares = new double[blocks.Floors.Length], doubts = new double[shares.Length];
        for (int row = 0; row < shares.Length; row++)
        {
            shares[row] = Math.Exp(Math.Clamp(outputs[row], LeastLog, MostLog));
            doubts[row] = Math.Exp(Math.Clamp(outputs[Rows + row], -4, 2));
        }

        return new(blocks, shares, doubts, 1 / (1 + Math.Exp(-outputs[^1])));
    }
}

/// <summary>What the gauge makes of some blocks, for each ring of each group.</summary>
/// <param name="Blocks">The blocks.</param>
/// <param name="Shares">The noise's share of their floor.</param>
/// <param name="Doubts">The likely error of its logarithm.</param>
/// <param name="Whiteness">The probability that the noise is white, and the same in all planes.</param>
internal sealed record GaugeReading(QuietBlocks Blocks, double[] Shares, double[] Doubts, double Whiteness)
{
    /// <summary>The logarithm of the noise's power.</summary>
    public double LogPower(int row) => Math.Log(Shares[row] * Blocks.Floors[NoiseGauge.BaseOf(row)]);

    /// <summary>How much a row counts in a mean: the surer, the more.</summary>
    public double Weight(int row) => Math.Pow(Doubts[row] + 0.03, -2);

    /// <summary>The weighted mean of something over the rows that are measured, which the lowest ring is not.</summary>
    public double Mean(Func<int, double> value)
    {
        double sum = 0, weight = 0;
        for (int row = 0; row < Shares.Length; row++)
        {
            double own = NoiseGauge.BaseOf(row) == row ? Weight(row) : 0;
            (sum, weight) = (sum + (own * value(row)), weight + own);
        }

        return sum / weight;
    }

    /// <summary>A plane's noise. Where that is most of what was measured, it keeps its directions.</summary>
    public NoiseSpectrum SpectrumOf(int plane)
    {
        NoiseSpectrum own = Blocks.SpectrumOf(plane), twin = plane == 0 ? own : Blocks.SpectrumOf(3 - plane);
        return NoiseSpectrum.Of(cell =>
        {
            int ring = NoiseSpectrum.RingOf(cell), row = (Math.Min(plane, 1) * NoiseSpectrum.Rings) + ring;
            (double measured, int usual) = ring == 0 ? (own.Ring(1), 1) : (own.Powers[cell], ring);
            double departure = 2 * (measured + 1e-30) / (own.Ring(usual) + twin.Ring(usual) + 2e-30);
            return Math.Exp(LogPower(row)) * Math.Pow(departure, Math.Min(Shares[row], 1));
        });
    }
}
