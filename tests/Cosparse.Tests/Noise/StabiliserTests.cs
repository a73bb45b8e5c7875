using Cosparse.Noise;
using Cosparse.Numerics;
using MathNet.Numerics.Distributions;

namespace Cosparse.Tests.Noise;

public sealed class StabiliserTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(0.25, 0)]
    [InlineData(3, 5)]
    public void ForPhotonsItIsTheGeneralisedAnscombeTransform(double gain, double read)
    {
        var transform = new Stabiliser(NoiseCurve.OfPhotons(gain, darkest: 0, read * read), level: 1, centre: 0);
        double Anscombe(double value) => 2 * Math.Sqrt((value / gain) + (3.0 / 8) + Math.Pow(read / gain, 2));

        Assert.All(
            (double[])[0, 0.3, 1, 7, 500],
            value => Assert.Equal(Anscombe(value) - Anscombe(0), transform.Forward(value), 1e-9));
    }

    [Fact]
    public void ItsSlopeIsTheLevelOverTheDeviationAtEveryBrightness()
    {
        var curve = new NoiseCurve([10, 40, 200], [4, 25, 9]);
        var transform = new Stabiliser(curve, level: 3, centre: 77);

        Assert.Equal(0, transform.Forward(77), 1e-12);
        Assert.All((double[])[-50, 9, 25, 41, 150, 900], value => Assert.Equal(
            3 / Math.Sqrt(
                curve.At(value)), (transform.Forward(value + 1e-4) - transform.Forward(value - 1e-4)) / 2e-4, 1e-6));
    }

    [Theory]
    [InlineData(0.05, false)]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(30, true)]
    public void TheInverseOfTheMeanTransformIsTheMeanHoweverTheNoiseIsDistributed(double photons, bool hasUnevenPulses)
    {
        var random = new Random(1);
        float[] noisy = [.. Enumerable.Range(0, 20_000).Select(_ => Poisson.Sample(random, photons))
            .Select(count => (float)(hasUnevenPulses && count > 0 ? Gamma.Sample(random, count, 1) : count))];
        var transform = new Stabiliser(NoiseCurve.OfPhotons(1, 0, 0), level: 1, centre: 0);
        float mean = (float)noisy.Average(value => transform.Forward(value));

        var inverse = new Stabiliser.Inverse(transform, [.. noisy.Select(_ => mean)], noisy);

        Assert.Equal(1, inverse.At(mean) / (Vectors<float>.Sum(noisy) / noisy.Length), 1e-4);
    }
}
