using Cosparse.Learning;
using Cosparse.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Cosparse.Tests.Learning;

/// <summary>Each term of the cost against its formula, and each gradient against finite differences.</summary>
public sealed class GoalCostTests
{
    private const int Dimension = 8;
    private const int Count = 13;

    private readonly SeededRandom _random = new(2);

    [Theory]
    [InlineData(3, 13, 1, true, 0.4)]
    [InlineData(3, 13, 2500, false, 1.0)]
    [InlineData(8, 70, 131, true, 0.1)]
    public void SparsityIsEquation39(int side, int count, int patches, bool isZeroMean, double exponent)
    {
        const double Smoothing = 1e-3;
        var sample = new PatchSample(side, patches, isZeroMean, _random);
        sample.Add(Scenes.Noise(60, 60, seed: 3));
        var space = new AtomSpace(side, isZeroMean);
        var cost = new SparsityCost(sample, space, exponent, Smoothing);
        double[] point = Point(count, space.Dimension);

        float[][] atoms = [.. space.ToPixels(point).Chunk(side * side)];
        double expected = PatchSampleTests.PatchesOf(sample).Average(patch => Math.Pow(
            atoms.Sum(atom => Math.Pow(Math.Pow(Vectors<float>.Dot(atom, patch), 2) + Smoothing, exponent / 2))
                / exponent,
            2) / 2);

        Assert.Equal(expected, cost.Evaluate(point, []), 1e-5 * expected);
        AssertGradient(cost, point, step: 3e-3, tolerance: 3e-3);
    }

    [Fact]
    public void TheRankBarrierIsEquation15()
    {
        double[] point = Point(Count, Dimension);
        var atoms = CreateMatrix.DenseOfRowArrays(point.Chunk(Dimension));
        double expected =
            -Math.Log((atoms.Transpose() * atoms / Count).Determinant()) / Dimension / Math.Log(Dimension);
        var cost = new RankBarrier(Dimension, 7);

        Assert.Equal(7 * expected, cost.Evaluate(point, []), 1e-11);
        AssertGradient(cost, point, step: 1e-5, tolerance: 1e-7);
    }

    [Fact]
    public void TheCoherenceBarrierIsEquation16()
    {
        double[] point = Point(Count, Dimension);
        double[][] atoms = [.. point.Chunk(Dimension)];
        double expected = -Enumerable.Range(0, Count).Sum(i =>
            atoms.Take(i).Sum(other => Math.Log(1 - Math.Pow(Vectors<double>.Dot(atoms[i], other), 2))));
        var cost = new CoherenceBarrier(Dimension, 7);

        Assert.Equal(7 * expected, cost.Evaluate(point, []), 1e-11);
        AssertGradient(cost, point, step: 1e-5, tolerance: 1e-7);
    }

    [Fact]
    public void TheGradientOfASumIsTheSumOfItsTerms() => AssertGradient(
        new CostSum(new CoherenceBarrier(Dimension, 0.3), new RankBarrier(Dimension, 50)),
        Point(Count, Dimension),
        step: 1e-5,
        tolerance: 1e-7);

    [Fact]
    public void TheBarriersAreInfiniteAtTheirEdges()
    {
        double[] twins = [1, 0, -1, 0];

        Assert.Equal(double.PositiveInfinity, new CoherenceBarrier(2, 1).Evaluate(twins, []));
        Assert.Equal(double.PositiveInfinity, new RankBarrier(2, 1).Evaluate(twins, []));
    }

    private double[] Point(int count, int dimension)
    {
        double[] point = _random.Gaussian<double>(count * dimension);
        new ObliqueManifold(dimension).Normalize(point);
        return point;
    }

    /// <summary>Checks the slope along the gradient, which shows its length, and along random directions.</summary>
    private void AssertGradient(ICost cost, double[] point, double step, double tolerance)
    {
        double[] gradient = new double[point.Length];
        Assert.Equal(cost.Evaluate(point, []), cost.Evaluate(point, gradient));
        for (int trial = 0; trial < 6; trial++)
        {
            double[] direction = trial == 0 ? [.. gradient] : _random.Gaussian<double>(point.Length);
            Vectors<double>.Scale(1 / Vectors<double>.Norm(direction), direction, direction);
            double slope = (At(step) - At(-step)) / (2 * step);
            Assert.Equal(slope, Vectors<double>.Dot(gradient, direction), tolerance * Vectors<double>.Norm(gradient));

            double At(double t) => cost.Evaluate([.. point.Zip(direction, (x, h) => x + (t * h))], []);
        }
    }
}
