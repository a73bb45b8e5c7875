using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Tests.Noise;

public sealed class NoiseSpectrumTests
{
    private const int Side = 384;

    private static readonly float[] Grain =
        new NdArray<double>(new(Side, Side)).PlusGrain(3, down: 1, across: 2).ConvertTo<float>().Values.ToArray();

    private static NoiseSpectrum Measured
    {
        get
        {
            var blocks = new BlockPowers(PlaneRows.Of(new(Side, Side), Grain));
            return blocks.Sum([.. Enumerable.Range(0, blocks.Places.Length)], _ => 1.0 / blocks.Places.Length);
        }
    }

    [Fact]
    public void BlocksMeasureTheSpectrumOfAKnownFilter()
    {
        NoiseSpectrum spectrum = Measured;

        Assert.Equal(9, spectrum.Variance, 0.2);
        Assert.Equal(0.5, spectrum.Correlation(0, 1), 0.04);
        Assert.Equal(0, spectrum.Correlation(1, 0), 0.02);

        // A block's edges leak a little of each frequency into the others.
        Assert.All(
            (double[])[0.05, 0.2, 0.3],
            f => Assert.Equal(1, spectrum.At(0.25, f) / (18 * Math.Pow(Math.Cos(Math.PI * f), 2)), 0.1));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.3, 0.7)]
    public void AStatedCorrelationIsTheSpectrumsOwn(double down, double across)
    {
        var spectrum = NoiseSpectrum.OfCorrelation(down, across);
        Assert.Equal(down, spectrum.Correlation(1, 0), 0.03);
        Assert.Equal(across, spectrum.Correlation(0, 1), 0.03);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void ACascadeIsToldTheDeviationThatEachCosineOfAPatchHas(int level)
    {
        const int Size = 4;
        var noise = NoiseProfile.Of([Measured], NoiseCurve.Flat(1), 0);
        double[] told = new NoiseCues(noise).Deviations(0, Size, level);
        int side = Size << level, across = Side / side;

        Assert.All(Enumerable.Range(0, Size * Size), k => Assert.Equal(
            1,
            Math.Sqrt(
                Enumerable.Range(0, across * across)
                    .Average(
                        patch => Math.Pow(Coefficient(patch, k), 2)) / (noise.Variance * noise.Strength)) / told[k],
            0.12));

        double Coefficient(int patch, int k) => Enumerable.Range(0, side * side).Sum(i =>
            Grain[(((patch / across * side) + (i / side)) * Side) + (patch % across * side) + (i % side)]
            * Cosines.At(Size, k / Size, (i / side) >> level) * Cosines.At(
                Size, k % Size, (i % side) >> level)) / (1 << level);
    }

    [Fact]
    public void TheDataTermWeighsEachFrequencyAndEachPixelByItsNoise()
    {
        const int Small = 32;
        NdArray<double> picture = Tasks.Scenes.Of(new(Small, Small), (row, _, _) => row < Small / 2 ? 100 : 400);
        double CostOf(RestoreOptions options, Func<int, int, double> residual)
        {
            NoiseModel noise = Restore.FindNoise(picture, options);
            double[] y =
                picture.Values.ToArray(), z = [.. y.Select((value, i) => value + residual(i / Small, i % Small))];
            return noise.ToDataTerm<double>(picture).Evaluate(y, z, new double[y.Length]) / (noise.Level * noise.Level);
        }

        // One count in a pixel costs half over its variance, and a wave half its energy over the power at its
        // frequency.
        Assert.Equal(0.5 / 400, CostOf(new() { Gain = 1 }, (row, column) => (row, column) == (25, 5) ? 1 : 0), 1e-6);
        var correlated = new RestoreOptions { Noise = 2, Correlation = (0, 0.4) };
        double power = 4 * (1 + (2 * 0.4 * Math.Cos(Math.PI / 4)));
        Assert.Equal(
            1, CostOf(correlated, (_, column) => Math.Cos(Math.PI * column / 4)) / (Small * Small / 4.0 / power), 0.06);
    }
}
