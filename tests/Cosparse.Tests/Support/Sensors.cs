using Cosparse.Numerics;
using MathNet.Numerics.Distributions;

namespace Cosparse.Tests;

/// <summary>Noise as instruments make it, written apart from the simulators that the models are trained on.</summary>
internal static class Sensors
{
    /// <summary>gain · Poisson(value / gain).</summary>
    public static NdArray<double> Counted(this NdArray rates, double gain = 1, int seed = 1)
    {
        var random = new Random(seed);
        return rates.Map(rate => rate > 0 ? gain * Poisson.Sample(random, rate / gain) : 0);
    }

    /// <summary>
    /// Adds noise in which each pixel is the mean of a box of white ones. Along an axis on which the box has n pixels,
    /// neighbours have the correlation 1 − 1/n.
    /// </summary>
    public static NdArray<double> PlusGrain(this NdArray picture, double deviation, int down, int across, int seed = 1)
    {
        (int width, int channels) = (picture.Shape[1], Pictures.ChannelCount(picture.Shape));
        double[] white = new SeededRandom(seed).Gaussian<double>(
            picture.Shape.Count + (down * width * channels) + (across * channels));
        NdArray<double> noisy = picture.Times(1);
        for (int i = 0; i < noisy.Values.Length; i++)
        {
            for (int tap = 0; tap < down * across; tap++)
            {
                noisy.Values[i] += deviation / Math.Sqrt(
                    down * across) * white[i + (channels * ((tap / across * width) + (tap % across)))];
            }
        }

        return noisy;
    }

    public static NdArray InBytes(this NdArray picture) => Samples.InDepth(picture, typeof(byte));

    public static double Mean(this NdArray picture) => picture.ConvertTo<double>().Values.ToArray().Average();
}
