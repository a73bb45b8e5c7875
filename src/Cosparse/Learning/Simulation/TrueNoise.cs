using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>Measures the noise of an exposure against its clean picture, as a perfect estimate would find it.</summary>
internal static class TrueNoise
{
    private const int Knots = 6, Caution = 100;

    // Only so much of a picture is taken for flat, where noise that follows edges is not at its worst.
    private const double FlatShare = 0.35;

    public static NoiseProfile Of(Exposure exposure)
    {
        float[][] errors = Errors(exposure);
        NoiseCurve shape = exposure.Curve ?? CurveOf(exposure.Clean, errors);
        ColourSpace.Opponent.FromChannels(errors);
        float[] grey = Grey(exposure.Clean);
        var scene = new BlockPowers(PlaneRows.Of(exposure.Frame, grey));
        int[] blocks =
        [
            .. Enumerable.Range(0, scene.Places.Length)
                .OrderBy(block => scene.Ring(block, 1) + (3 * scene.Ring(block, 2))),
        ];
        blocks = exposure.IsStationary ? blocks : blocks[..(int)(FlatShare * blocks.Length)];
        double brightness = Vectors<float>.Sum(grey) / grey.Length;
        double weight = shape.At(brightness) / Math.Max(blocks.Sum(block => shape.At(scene.Places[block].Mean)), 1e-30);
        return NoiseProfile.Of(
            Array.ConvertAll(
                errors, plane => new BlockPowers(PlaneRows.Of(exposure.Frame, plane)).Sum(blocks, _ => weight)),
            shape,
            brightness);
    }

    /// <summary>Each channel's noise.</summary>
    public static float[][] Errors(Exposure exposure) => [.. exposure.Noisy.Select((noisy, channel) =>
    {
        float[] error = new float[noisy.Length];
        Vectors<float>.Subtract(noisy, exposure.Clean[channel], error);
        return error;
    })];

    private static float[] Grey(float[][] channels)
    {
        float[] grey = new float[channels[0].Length];
        Array.ForEach(channels, channel => Vectors<float>.AddScaled(1.0 / channels.Length, channel, grey));
        return grey;
    }

    private static NoiseCurve CurveOf(float[][] clean, float[][] errors)
    {
        float[] grey = Grey(clean);
        var variances = new Regressogram(grey.Min(), grey.Max() + 1, Knots, Caution * errors.Length);
        foreach (float[] error in errors)
        {
            for (int i = 0; i < grey.Length; i++)
            {
                variances.Add(grey[i], error[i] * error[i]);
            }
        }

        return new NoiseCurve(variances.Places, variances.Means).Tempered(1);
    }
}
