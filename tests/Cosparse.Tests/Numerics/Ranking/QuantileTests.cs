using Cosparse.Numerics;

namespace Cosparse.Tests.Numerics;

public sealed class QuantileTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(1000)]
    public void EveryRankIsThatOfASort(int levels)
    {
        var random = new Random(levels);
        double[] odd = [double.NaN, double.PositiveInfinity, double.NegativeInfinity];
        for (int length = 1; length <= 40; length++)
        {
            double[] values = [.. new double[length].Select(_ =>
                random.Next(10) == 0 ? odd[random.Next(odd.Length)] : random.Next(levels))];
            double[] sorted = [.. values.Order()];

            Assert.Equal(sorted, values.Select((_, rank) => Quantiles.AtRank([.. values], rank)));
            Assert.Equal((sorted[(length - 1) / 2] + sorted[length / 2]) / 2, Quantiles.Median([.. values]));
        }
    }

    [Fact]
    public void TheMediansOfAnEvenCountDiffer() => Assert.Equal(
        (2.0, 3.5, 5.0),
        (Quantiles.LowMedian([9, 2, 1, 5]), Quantiles.Median([9, 2, 1, 5]), Quantiles.HighMedian([9, 2, 1, 5])));

    [Fact]
    public void AMillionValuesThatRiseAndFallOrAllTieAreNoHarder()
    {
        const int Half = 500_000;

        Assert.Equal(Half / 2, Quantiles.HighMedian(
            [.. Enumerable.Range(0, 2 * Half).Select(i => (double)Math.Min(i, (2 * Half) - 1 - i))]));
        Assert.Equal(0, Quantiles.Median(new double[2 * Half]));
    }

    [Fact]
    public void TheSpreadOfGaussianNoiseIsItsDeviation()
    {
        double[] noise = new SeededRandom(1).Gaussian<double>(20_000);

        Assert.Equal(3, Quantiles.Spread(noise.Length, i => 3 * noise[i]), 0.15);
    }
}
