using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Tests;

public sealed class SegmentationTests
{
    private static readonly TrendOptions Lines = new() { Order = 1 };

    [Theory]
    [InlineData(12, 0)]
    [InlineData(80, 0)]
    [InlineData(80, 0.6)]
    [InlineData(100, 0.95)]
    public void StepsAreFound(int shortest, double correlation) => Assert.InRange(
        Enumerable.Range(0, 10).Average(seed =>
        {
            (double[] levels, int[] changes) = Series.Steps(10, shortest, seed);
            double[] y = Series.Noise(levels.Length, seed, correlation).Plus(i => levels[i]);
            return Series.Score(Trend.Fit(y).ChangePoints, changes);
        }),
        0.95,
        1);

    [Theory]
    [InlineData(0, 100, 0)]
    [InlineData(0, 500, 0.8)]
    [InlineData(1, 500, 0.5)]
    [InlineData(2, 300, 0)]
    public void NoiseAloneSeldomGivesAChange(int order, int length, double correlation) => Assert.InRange(
        Enumerable.Range(0, 20).Count(seed =>
            Trend.Fit(Series.Noise(length, seed, correlation), [], new() { Order = order }).ChangePoints.Count > 0),
        0,
        1);

    [Fact]
    public void LevelsAreTheMeansWithoutOutliersAndGaps()
    {
        double[] y = Series.Noise(300, 1).Plus(i => i < 120 ? 10 : 20);
        (y[0], y[50], y[51], y[200], y[299]) = (90, -40, -45, 1e12, 0);
        y.AsSpan(110, 10).Fill(double.NaN);
        y[250] = double.PositiveInfinity;
        double[] before = [.. y];

        TrendFit fit = Trend.Fit(y);

        Assert.Equal([120], fit.ChangePoints);
        Assert.Equal([0, 50, 51, 200, 299], fit.Outliers);
        Assert.Equal(y[..120].Where(value => value is > 0 and < 20).Average(), fit.Values.Span[115], 1e-10);
        Assert.Equal(y[120..].Where(value => value is > 10 and < 30).Average(), fit.Segments[1].Level, 1e-10);
        Assert.InRange(fit.Noise, 0.85, 1.15);
        Assert.Equal(before, y);
    }

    [Fact]
    public void ALongSpikeIsOutliersButAPulseIsTwoChanges()
    {
        double[] noise = Series.Noise(3000, 2);

        TrendFit spike = Trend.Fit(noise.Plus(i => Math.Max(0, 30 - (2.5 * Math.Abs(i - 1000)))));
        TrendFit pulse = Trend.Fit(noise.Plus(i => i is >= 990 and < 1010 ? 30 : 0));

        Assert.Empty(spike.ChangePoints);
        Assert.Contains(1000, spike.Outliers);
        Assert.Equal([990, 1010], pulse.ChangePoints);
    }

    [Fact]
    public void ASteadyDriftIsNoStaircase()
    {
        TrendFit fit = Trend.Fit(Series.Noise(400, 3).Plus(i => (0.1 * i) + (i < 250 ? 0 : 8)));

        Assert.Equal([250], fit.ChangePoints);
        Assert.True(fit.Drifts);
    }

    [Fact]
    public void ALowStepIsSeldomTakenForADrift()
    {
        TrendFit[] fits = [.. Enumerable.Range(0, 200).Select(seed =>
            Trend.Fit(Series.Noise(300, seed).Plus(i => i < 150 ? 0 : 1.2)))];

        // Even with the noise known, a line fits a few in a hundred of such series about as well as the step does.
        Assert.InRange(fits.Count(fit => fit.ChangePoints.Count != 1), 0, 8);
        Assert.Contains(fits, fit => fit is { ChangePoints: [> 140 and < 160 and int row], Drifts: false }
            && fit.Warnings.Any(warning => warning.Contains($"step at row {row} fits better")));
    }

    [Theory]
    [InlineData(1.5)]
    [InlineData(2)]
    [InlineData(4)]
    public void ALowRampIsSeldomTakenForAStep(double rise) => Assert.InRange(
        Enumerable.Range(0, 100).Count(seed =>
            Trend.Fit(Series.Noise(300, seed).Plus(i => rise * i / 300)).ChangePoints.Count > 0),
        0,
        3);

    [Fact]
    public void ASeasonIsSetAsideWhereRowsAreAbsent()
    {
        double[] all = Series.Noise(360, 4).Plus(i => (6 * Math.Sin(i * Math.PI / 6)) + (i < 200 ? 0 : 5));
        int[] kept = [.. Enumerable.Range(0, 360).Where(i => i is not (40 or 41 or 42 or 100 or 101 or 300))];

        TrendFit fit = Trend.Fit([.. kept.Select(i => all[i])], [.. kept.Select(i => (double)i)]);

        Assert.Equal(12, fit.Period);
        Assert.InRange(kept[Assert.Single(fit.ChangePoints)], 198, 202);
    }

    [Fact]
    public void LevelsThatTakeTurnsAreNoSeason()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            int[] changes = Series.Steps(9, 20, seed).Changes;
            double[] y = Series.Noise(changes[^1] + 30, seed).Plus(i => 6 * (changes.Count(at => at <= i) % 2));

            Assert.Equal(1, Series.Score(Trend.Fit(y).ChangePoints, changes));
        }
    }

    [Fact]
    public void LinesMeetAtABendAndFollowUnevenTimes()
    {
        var random = new SeededRandom(5);
        double[] t = [.. Enumerable.Range(0, 400).Select(_ => 1e9 + (4000 * random.NextDouble())).Order()];
        double[] y = Series.Noise(400, 5).Plus(i => 0.03 * Math.Abs(t[i] - t[150]));

        TrendFit fit = Trend.Fit(y, t, Lines);

        int bend = Assert.Single(fit.ChangePoints);
        (TrendSegment left, TrendSegment right) = (fit.Segments[0], fit.Segments[1]);
        Assert.InRange(bend, 147, 153);
        Assert.Equal(-0.03, left.Slope, 1e-3);
        Assert.Equal(0.03, right.Slope, 1e-3);
        Assert.Equal(right.Level, left.Level + (left.Slope * (t[bend] - t[0])), 1e-6);
    }

    [Fact]
    public void ARunningTotalBendsWhereItsRateSteps()
    {
        int[] changes = Series.Steps(8, 20, 6).Changes;
        double[] rates = Series.Noise(changes[^1] + 30, 6)
            .Plus(i => 10 + (5 * (changes.Count(at => at <= i) % 2)) + (i % 2 * 3));

        TrendFit fit = Trend.Fit([.. rates.Select((_, i) => rates[..i].Sum())], [], Lines);

        Assert.Equal(1, Series.Score(fit.ChangePoints, changes));
    }

    [Fact]
    public void LinesDoNotJumpInASmoothCurve()
    {
        double[] y = [.. Enumerable.Range(0, 600).Select(i => i + (40 * Math.Tanh((i - 300) / 50.0)))];

        double[] x = Trend.Fit(y, [], Lines).Values.ToArray();

        Assert.InRange(x.Zip(x.Skip(1), (a, b) => b - a).Max(), 1, 2);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void ExactPiecesComeBackExactly(int order)
    {
        double[] y =
            [.. Enumerable.Range(0, 150).Select(i => i < 40 ? 1 : (i < 100 ? 30 : -20) + Math.Pow(i / 50.0, order))];

        TrendFit fit = Trend.Fit(y, [], new() { Order = order });

        Assert.Equal([40, 100], fit.ChangePoints);
        Assert.InRange(Vectors<double>.Distance(y, fit.Values.Span), 0, 1e-9);
    }

    [Theory]
    [InlineData(1e-200, 0)]
    [InlineData(-3e200, 0)]
    [InlineData(1, 1e9)]
    public void UnitsDoNotMatter(double scale, double offset)
    {
        double[] levels = Series.Steps(6, 40, 7).Levels, y = Series.Noise(levels.Length, 7).Plus(i => levels[i]);

        TrendFit plain = Trend.Fit(y), moved = Trend.Fit([.. y.Select(value => (scale * value) + offset)]);

        Assert.Equal(plain.ChangePoints, moved.ChangePoints);
        Assert.Equal(plain.Segments[3].Level, (moved.Segments[3].Level - offset) / scale, 1e-5);
    }

    [Fact]
    public void ALongSeriesIsSearchedCoarselyButPlacedExactly()
    {
        (double[] levels, int[] changes) = Series.Steps(40, 1500, 8);

        TrendFit fit = Trend.Fit(Series.Noise(levels.Length, 8).Plus(i => levels[i]));

        Assert.Equal(1, Series.Score(fit.ChangePoints, changes));
    }

    [Fact]
    public void ShortAndOddSeriesGetAFiniteFit()
    {
        var random = new SeededRandom(9);
        for (int trial = 0; trial < 1500; trial++)
        {
            int style = random.Next(5);
            double[] y = [.. Enumerable.Range(0, 1 + random.Next(trial % 3 == 0 ? 90 : 12)).Select(i => style switch
            {
                0 => 7,
                1 => random.Next(2),
                2 => i > 0 && random.Next(3) == 0 ? double.NaN : i * i,
                3 => Math.Pow(1.3, i),
                _ => Math.Pow(10, random.Next(12)),
            })];

            TrendFit fit = Trend.Fit(y, [], new() { Order = random.Next(3), Weight = trial % 4 == 0 ? 1 : null });

            Assert.True(fit.Values.ToArray().All(double.IsFinite) && double.IsFinite(fit.Noise), $"Trial {trial}");
            Assert.Equal(y.Length, fit.Segments.Sum(segment => segment.Length));
            Assert.True(style > 0 || fit.ChangePoints.Count == 0, $"Trial {trial}");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void PruningLosesNothing(int order)
    {
        double[] levels = Series.Steps(5, 10, order).Levels;
        double[] y = Series.Noise(levels.Length, order).Plus(i => levels[i]);
        var points = new Points([.. y.Select((_, i) => (double)i)], y);
        var cost = new PieceCost(order, 3);
        double Price(int start, int end) => cost.Of(Moments.Of(points, start, end)) + cost.Penalty;
        double[] least = new double[y.Length + 1];
        for (int end = 1; end <= y.Length; end++)
        {
            least[end] = Enumerable.Range(0, end)
                .Min(start => end - start < 4 ? double.PositiveInfinity : least[start] + Price(start, end));
        }

        var partition = new OptimalPartition(points, cost, shortest: 4, mostOpen: y.Length);
        int[] bounds = [0, .. partition.Among([.. Enumerable.Range(0, y.Length + 1)]), y.Length];

        Assert.Equal(least[^1], bounds.Zip(bounds.Skip(1), Price).Sum(), 1e-8);
    }

    [Fact]
    public void BadInputIsRefused()
    {
        Assert.Throws<InvalidInputException>(() => Trend.Fit([]));
        Assert.Throws<InvalidInputException>(() => Trend.Fit([double.NaN]));
        Assert.Throws<InvalidInputException>(() => Trend.Fit([1, 2, 3], [1, 2]));
        Assert.Throws<InvalidInputException>(() => Trend.Fit([1, 2, 3], [1, 2, 2]));
        Assert.Throws<InvalidInputException>(() => new TrendOptions { Order = 3 });
        Assert.Throws<InvalidInputException>(() => new TrendOptions { Weight = -1 });
        Assert.Throws<OperationCanceledException>(() => Trend.Fit([1, 2, 3], cancellation: new(true)));
    }
}
