using Cosparse.IO;
using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// Crops of clean pictures as simulated <see cref="Instruments"/> would record them. The cascade is told their noise
/// with the errors that an estimate from one picture has, and so learns how far to trust it.
/// </summary>
internal sealed class SimulatedExamples(CropSource pictures) : Examples
{
    // The noise is measured on a larger frame, whose margin keeps a crop on the grid of a JPEG's blocks.
    private const int Margin = 16, FrameSide = Side + (2 * Margin);

    // A crop's error counts only as far as it exceeds this share of the noise.
    private const double FloorShare = 0.12, LeastFloor = 0.01;

    // Finer compression is not always known: the picture may have been saved again in another format.
    private const int LeastHiddenQuality = 85;

    private const int BiasKnots = 8, BiasCaution = 300;

    public override CropSource Source => pictures;

    public override Example Draw(SeededRandom random, double share, Span<float> noisy, Span<float> target)
    {
        Exposure exposure = Instruments.Expose(pictures, FrameSide, random, share);
        NoiseProfile noise = Misjudged(TrueNoise.Of(exposure), random);
        if (exposure.Jpeg is { } jpeg
            && (jpeg.Luma[0] > JpegQuantization.OfQuality(LeastHiddenQuality).Luma[0] || random.Chance(0.5)))
        {
            noise = noise.Compressed(jpeg.Errors(noise.Planes.Length));
        }

        // A frame may be all black or all white.
        noise = noise.Variance > 1e-6 ? noise : NoiseProfile.White(1, noise.Planes.Length);
        Stabiliser stabiliser = noise.Stabiliser();
        for (int channel = 0; channel < exposure.Noisy.Length; channel++)
        {
            stabiliser.Forward(exposure.Noisy[channel]);
            stabiliser.Forward(exposure.Clean[channel]);
            if (exposure.Jpeg is null || exposure.Curve is null)
            {
                AddBias(exposure.Clean[channel], exposure.Noisy[channel]);
            }
        }

        CutMiddle(exposure.Noisy, noisy);
        CutMiddle(exposure.Clean, target);
        double error = Math.Pow(Vectors<float>.Distance(noisy, target), 2) / noisy.Length;
        double floor = LeastFloor + (FloorShare * error);
        return new(floor, floor + error, new(noise));
    }

    private static NoiseProfile Misjudged(NoiseProfile noise, SeededRandom random)
    {
        // Noise that is white is recognised as such, and its level is then known well.
        bool isWhite = noise.Planes.All(plane => Math.Abs(Math.Log(plane.Ring(2) / plane.Ring(5))) < 0.2);
        double doubt = isWhite
            ? 0.08
            : random.Between(0.05, 0.3), all = doubt * random.Normal(), tilt = 1.5 * doubt * random.Normal();
        NoiseSpectrum[] spectra = Array.ConvertAll(noise.Planes, plane =>
        {
            (double level, double slope) = (all + (0.5 * doubt * random.Normal()), tilt + (doubt * random.Normal()));
            return isWhite
                ? NoiseSpectrum.White(noise.Variance * Math.Exp(all) * plane.Variance)
                : NoiseSpectrum.Of(
                    cell => noise.Variance * plane.Powers[cell] * Math.Exp(
                        level + (slope * Math.Pow(0.6, NoiseSpectrum.RingOf(cell)))));
        });
        NoiseCurve shape = noise.Curve.Gain > 0
            ? noise.Curve.Scaled(1, random.Chance(0.5) ? 0 : noise.Variance * random.Scale(0.003, 0.2))
            : noise.Curve.Tempered(random.Chance(0.2) ? 0 : random.Between(0.5, 1.1));
        return NoiseProfile.Of(spectra, shape, noise.Brightness);
    }

    /// <summary>Makes the clean plane the mean of its noisy copies, which any curve or clipping moves.</summary>
    private static void AddBias(float[] clean, float[] noisy)
    {
        var bias = new Regressogram(clean.Min(), clean.Max(), BiasKnots, BiasCaution);
        for (int i = 0; i < clean.Length; i++)
        {
            bias.Add(clean[i], noisy[i] - clean[i]);
        }

        foreach (ref float pixel in clean.AsSpan())
        {
            pixel += (float)bias.At(pixel);
        }
    }

    private static void CutMiddle(float[][] channels, Span<float> crop)
    {
        float[][] planes =
            Array.ConvertAll(channels, channel => new Window(Margin, Margin, new(Side, Side)).Cut(channel, FrameSide));
        ColourSpace.Opponent.FromChannels(planes);
        for (int plane = 0; plane < planes.Length; plane++)
        {
            planes[plane].CopyTo(crop[(plane * Side * Side)..]);
        }
    }
}
