using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// A colour camera with settings of its own. The scene is taken back to the sensor's values, as in Brooks and others,
/// "Unprocessing images for learned raw denoising", and goes through mosaic, photon and read noise, demosaicing, a
/// colour matrix, a tone curve, noise reduction and sharpening.
/// </summary>
internal sealed class DigitalCamera(Shape frame, SeededRandom random)
{
    private const double White = 255, MidGrey = 0.18;

    private readonly Mosaic _mosaic =
        new(frame[0], random.Next(4), random.Chance(0.7) ? 1 : random.NextDouble(), random.NextDouble());
    private readonly double[] _balance = [random.Between(1.3, 2.5), 1, random.Between(1.2, 2.8)];
    private readonly double _saturation =
        random.Between(1, 2), _toe = random.Scale(0.004, 0.2), _shoulder = random.Between(0, 2);

    /// <summary>Takes a scene of one channel or three, and gives as many.</summary>
    public Exposure Expose(float[][] scene)
    {
        float[] raw = Sense(scene.Length == 3 ? scene : [scene[0], scene[0], scene[0]]);
        float[][] clean = Develop(raw), noisy = Develop(WithNoise(raw));
        ColourSpace.YCbCr.FromChannels(clean);
        ColourSpace.YCbCr.FromChannels(noisy);
        (clean, noisy) = (clean[..scene.Length], noisy[..scene.Length]);
        if (random.Chance(0.5))
        {
            Reduce(clean[0], noisy[0], random.Scale(0.7, 2), kept: random.Between(0.2, 0.9));
        }

        (double chromaWidth, double chromaKept) =
            (random.Chance(0.75) ? random.Scale(0.5, 3) : 0, random.Scale(0.03, 0.7));
        for (int plane = 1; plane < scene.Length && chromaWidth > 0; plane++)
        {
            Reduce(clean[plane], noisy[plane], chromaWidth, chromaKept);
        }

        (double amount, double radius) = (random.Chance(0.7) ? random.Between(0, 1.5) : 0, random.Between(0.6, 1.4));
        foreach (float[][] planes in (float[][][])[clean, noisy])
        {
            Vectors<float>.Combine(
                1 + amount, planes[0], -amount, Smoothing.Gaussian(planes[0], frame, radius), planes[0]);
            ColourSpace.YCbCr.ToChannels(planes);
        }

        return new Exposure(frame, clean, noisy) { IsStationary = false }.InBytes();
    }

    private float[] Sense(float[][] scene)
    {
        double exposure = random.Chance(0.5)
            ? 1
            : random.Between(0.35, 1.1), black = Math.Sqrt(_toe), span = Math.Sqrt(1 + _toe) - black;
        float[] raw = new float[frame.Count];
        for (int i = 0; i < raw.Length; i++)
        {
            double grey = (Linear(scene[0][i]) + (2 * Linear(scene[1][i])) + Linear(scene[2][i])) / 4;
            raw[i] = (float)double.Lerp(grey, Linear(scene[_mosaic.ChannelAt(i)][i]), 1 / _saturation);
        }

        return raw;

        double Linear(double value)
        {
            double root = black + (span * Math.Clamp(exposure * value / White, 0, 1)), bent = (root * root) - _toe;
            return bent / (1 + _shoulder - (_shoulder * bent));
        }
    }

    private float[] WithNoise(float[] raw)
    {
        double variance = Math.Pow(MidGrey / random.Scale(4, 50), 2), read = variance * random.Scale(0.01, 0.5);
        float[] noisy = random.Gaussian<float>(raw.Length);
        for (int i = 0; i < raw.Length; i++)
        {
            double gain = _balance[_mosaic.ChannelAt(i)], shot = (variance - read) * Math.Max(raw[i], 0) / MidGrey;
            noisy[i] = (float)(raw[i] + (noisy[i] * Math.Sqrt(gain * (shot + (gain * read)))));
        }

        return noisy;
    }

    private float[][] Develop(float[] raw)
    {
        float[][] channels = _mosaic.Demosaic(raw);
        double black = Math.Sqrt(_toe), scale = White / (Math.Sqrt(1 + _toe) - black);
        for (int i = 0; i < raw.Length; i++)
        {
            double grey = (channels[0][i] + (2 * channels[1][i]) + channels[2][i]) / 4;
            foreach (float[] channel in channels)
            {
                double linear = Math.Max(grey + (_saturation * (channel[i] - grey)), 0);
                channel[i] = (float)(
                    scale * (Math.Sqrt((linear * (1 + _shoulder) / (1 + (_shoulder * linear))) + _toe) - black));
            }
        }

        return channels;
    }

    /// <summary>Damps fine detail where it does not stand above the noise, and so leaves more noise at edges.</summary>
    private void Reduce(float[] clean, float[] noisy, double width, double kept)
    {
        (float[] sharp, float[] rough) = (Detail(clean, width), Detail(noisy, width));
        double noise = Math.Pow(Vectors<float>.Distance(sharp, rough), 2) / frame.Count;
        double threshold = (noise * random.Scale(1, 20)) + 1e-6;
        Damp(clean, sharp, noise);
        Damp(noisy, rough, 0);

        void Damp(float[] plane, float[] detail, double unseen)
        {
            float[] energy = Smoothing.Gaussian(Array.ConvertAll(detail, value => value * value), frame, width);
            for (int i = 0; i < plane.Length; i++)
            {
                double ratio = (energy[i] + unseen) / threshold;
                plane[i] -= (float)((1 - kept) * detail[i] / (1 + (ratio * ratio)));
            }
        }
    }

    private float[] Detail(float[] plane, double width)
    {
        float[] detail = Smoothing.Gaussian(plane, frame, width);
        Vectors<float>.Subtract(plane, detail, detail);
        return detail;
    }
}
