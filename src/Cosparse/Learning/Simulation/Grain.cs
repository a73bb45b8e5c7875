using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// Gaussian noise that is the same everywhere: white, or with a spectrum as of film grain or resizing.
/// </summary>
internal static class Grain
{
    private const double LeastSigma = 1, MostSigma = 70, MostCorrelatedSigma = 35;

    public static Exposure Expose(float[][] scene, Shape frame, bool isWhite, SeededRandom random)
    {
        double sigma =
            Math.Pow(random.Between(Math.Sqrt(LeastSigma), Math.Sqrt(isWhite ? MostSigma : MostCorrelatedSigma)), 2);
        float[][] noisy = Array.ConvertAll(scene, channel => random.Gaussian<float>(channel.Length));
        if (!isWhite)
        {
            (double width, double skew) = (random.Scale(0.35, 1.5), random.Chance(0.25) ? random.Scale(0.3, 3) : 1);
            (double chromaWidth, double chromaLevel) = random.Chance(0.3)
                ? (width, 1)
                : (width * random.Scale(1, 2.5), random.Scale(0.05, 1.5));
            double white = random.Chance(0.5) ? 0 : random.Between(0, 0.4), sharpening = random.Chance(
                0.7) ? 0 : random.Between(0, 0.5);
            for (int plane = 0; plane < noisy.Length; plane++)
            {
                double own = plane == 0 ? width : chromaWidth;
                float[] grain =
                    Smoothing.Gaussian(noisy[plane], frame, own * Math.Min(skew, 1), own / Math.Max(skew, 1));
                Vectors<float>.AddScaled(-sharpening, Smoothing.Gaussian(grain, frame, 1.5 * own), grain);
                Vectors<float>.Combine(1 - white, grain, white / (1 + own), noisy[plane], grain);
                Vectors<float>.Scale(
                    (plane == 0 ? 1 : chromaLevel) * Math.Sqrt(grain.Length) / Vectors<float>.Norm(grain),
                    grain,
                    noisy[plane]);
            }

            ColourSpace.Opponent.ToChannels(noisy);
        }

        for (int channel = 0; channel < noisy.Length; channel++)
        {
            Vectors<float>.Combine(1, scene[channel], sigma, noisy[channel], noisy[channel]);
        }

        var exposure = new Exposure(frame, scene, noisy) { Curve = NoiseCurve.Flat(1) };
        return random.Chance(0.4) ? exposure.InBytes() : exposure;
    }
}
