using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// A linear detector: Poisson counts, the uneven pulses of a photomultiplier, read noise, and electronics or
/// resampling that spread each pixel's noise to its neighbours.
/// </summary>
internal static class PhotonCounter
{
    public static Exposure Expose(float[][] scene, Shape frame, SeededRandom random)
    {
        double peak = Math.Max(scene.Max(channel => channel.Max()), 1);
        double gain = peak / (random.Chance(0.75) ? random.Scale(2, 100) : random.Scale(0.7, 2000));
        double ground = random.Chance(0.5) ? 0 : gain * random.Scale(0.01, 20);
        double read = random.Chance(0.5) ? 0 : gain * random.Scale(0.03, 3);
        double pulses = random.Chance(0.6) ? 0 : random.Between(0.2, 0.8);
        float[][] clean =
            Array.ConvertAll(scene, channel => Array.ConvertAll(channel, v => (float)(Math.Max(v, 0) + ground)));
        float[][] noisy = Array.ConvertAll(clean, channel => Count(channel, gain, pulses, read, random));
        if (random.Chance(0.4))
        {
            (double width, double share) = (random.Between(0.35, 1.2), random.Between(0.6, 1));
            (double down, double across) = random.Next(
                5) switch
            { 0 => (0, width), 1 => (width, 0), _ => (width, width * random.Scale(0.8, 1.25)) };
            foreach (float[] channel in clean.Concat(noisy))
            {
                Vectors<float>.Combine(
                    1 - share, channel, share, Smoothing.Gaussian(channel, frame, down, across), channel);
            }
        }

        gain *= 1 + (pulses * pulses);
        double darkest = Smoothing.Gaussian(clean[0], frame, BlockPowers.Side / 4.0).Min();
        return new(
            frame, clean, noisy)
        { Curve = NoiseCurve.OfPhotons(gain, darkest, (gain * darkest) + (read * read)) };
    }

    private static float[] Count(float[] rates, double gain, double pulses, double read, SeededRandom random)
    {
        float[] counted = random.Gaussian<float>(rates.Length), heights = random.Gaussian<float>(rates.Length);
        for (int i = 0; i < rates.Length; i++)
        {
            double count = random.Poisson(rates[i] / gain);
            if (pulses > 0 && count > 0)
            {
                // A sum of pulses, as a log-normal number with their mean and variance.
                double spread = Math.Log(1 + (pulses * pulses / count));
                count *= Math.Exp((Math.Sqrt(spread) * heights[i]) - (spread / 2));
            }

            counted[i] = (float)((gain * count) + (read * counted[i]));
        }

        return counted;
    }
}
