using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>Crops of clean grey pictures, with white Gaussian noise.</summary>
internal sealed class WhiteExamples(CropSource pictures) : Examples
{
    // On 0..255. The root of the level is drawn evenly.
    private const double LeastSigma = 1, MostSigma = 75;

    public override CropSource Source => pictures;

    public override Example Draw(SeededRandom random, double share, Span<float> noisy, Span<float> target)
    {
        double sigma = Math.Pow(double.Lerp(Math.Sqrt(LeastSigma), Math.Sqrt(MostSigma), share), 2);
        pictures.Draw(random, Side).Channels[0].CopyTo(target);
        float mean = (float)(Vectors<float>.Sum(target) / target.Length);
        foreach (ref float pixel in target)
        {
            pixel -= mean;
        }

        random.FillGaussian(noisy);
        Vectors<float>.Scale(1 / sigma, target, target);
        Vectors<float>.AddScaled(1, target, noisy);

        // The error that the noise level alone would lead one to expect, in units of that level.
        double usual = 0.14 * Math.Pow(25 / sigma, 0.7);
        return new(usual, 2 * usual);
    }
}
