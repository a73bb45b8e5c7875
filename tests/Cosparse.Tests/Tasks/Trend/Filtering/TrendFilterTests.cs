using Cosparse.Numerics;
using Cosparse.Tasks;
using MathNet.Numerics.LinearAlgebra;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests;

public sealed class TrendFilterTests
{
    /// <summary>
    /// x is the minimum if y − x = Dᵀu for some u within ±W that is W·sign(Dx) wherever Dx is not zero.
    /// </summary>
    [Theory]
    [InlineData(0, 2, false)]
    [InlineData(1, 0.3, false)]
    [InlineData(1, 20, true)]
    [InlineData(2, 1, true)]
    [InlineData(2, 60, false)]
    public void TheFitMeetsTheConditionsForAMinimum(int order, double weight, bool isUneven)
    {
        const int Length = 90;
        double[] t = [.. Enumerable.Range(0, Length).Select(i => isUneven ? i + (i / 7 * 2.5) : i)];
        double[] y = Series.Noise(Length, order).Plus(i => 5 * Math.Sin(i / 9.0));

        TrendFit fit = Trend.Fit(y, t, new() { Order = order, Weight = weight });

        Dense d = Differences(t, order);
        var x = CreateVector.Dense(fit.Values.ToArray());
        var residual = CreateVector.Dense(y) - x;
        var u = d.Transpose().QR().Solve(residual);
        Assert.True(fit.Converged);
        Assert.InRange(((d.Transpose() * u) - residual).L2Norm(), 0, 1e-8);
        Assert.InRange(u.InfinityNorm(), 0, weight * (1 + 1e-6));
        Assert.Equal(weight * (d * x).L1Norm(), u * (d * x), 1e-6);
        Assert.Equal((d * x).Count(jump => Math.Abs(jump) > 1e-9), fit.ChangePoints.Count);
    }

    [Fact]
    public void AStepShrinksByTheWeightOverEachLength()
    {
        TrendFit fit = Trend.Fit([0, 0, double.NaN, 10, 10, 10, 10], [], new() { Weight = 2 });

        Assert.Equal([3], fit.ChangePoints);
        Assert.InRange(Vectors<double>.Distance([1, 1, 1, 9.5, 9.5, 9.5, 9.5], fit.Values.Span), 0, 1e-12);
    }

    [Fact]
    public void NoWeightKeepsTheSeriesAndAHugeOneLeavesTheBestLine()
    {
        double[] y = Series.Noise(50, 1).Plus(i => i / 3.0);
        (double level, double slope) = MathNet.Numerics.Fit.Line([.. y.Select((_, i) => (double)i)], y);

        TrendFit none = Trend.Fit(y, [], new() { Order = 1, Weight = 0 });
        TrendSegment line = Assert.Single(Trend.Fit(y, [], new() { Order = 1, Weight = 1e300 }).Segments);

        Assert.InRange(none.Residual, 0, 1e-9);
        Assert.Equal(level, line.Level, 1e-10);
        Assert.Equal(slope, line.Slope, 1e-10);
    }

    private static Dense Differences(double[] t, int order)
    {
        Dense d = Dense.Build.DenseIdentity(t.Length);
        for (int k = 0; k <= order; k++)
        {
            double Entry(int row, int column) => k == 0 ? d[row, column] : d[row, column] * k / (t[row + k] - t[row]);
            d = Dense.Build.Dense(
                d.RowCount - 1, t.Length, (row, column) => Entry(row + 1, column) - Entry(row, column));
        }

        return d;
    }
}
