using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Tests.Learning;

public sealed class ManifoldTests
{
    private const int Rows = 5;
    private const int Columns = 7;

    private readonly ObliqueManifold _manifold = new(Columns);
    private readonly SeededRandom _random = new(1);

    [Fact]
    public void AGeodesicLeavesWithItsVelocityAndKeepsItsSpeed()
    {
        double[] point = Point(), velocity = Tangent(point);
        velocity.AsSpan(0, Columns).Clear();

        Assert.InRange(Vectors<double>.Distance(VelocityAt(point, velocity, 0), velocity), 0, 1e-8);
        double[] moved = _manifold.Move(point, velocity, 0.3);
        foreach ((double[] x, double[] y, double[] h) in
            point.Chunk(Columns).Zip(moved.Chunk(Columns), velocity.Chunk(Columns)))
        {
            Assert.Equal(1, Vectors<double>.Norm(y), 1e-14);
            Assert.Equal(Math.Cos(0.3 * Vectors<double>.Norm(h)), Vectors<double>.Dot(x, y), 1e-14);
        }
    }

    [Fact]
    public void TransportKeepsAnglesAndCarriesTheVelocityToItself()
    {
        double[] point = Point(), velocity = Tangent(point), first = Tangent(point), second = Tangent(point);
        double[] moved = _manifold.Move(point, velocity, 0.7);

        double[] carried = Carry(first), projected = [.. carried];
        _manifold.Project(moved, projected);

        Assert.InRange(Vectors<double>.Distance(carried, projected), 0, 1e-13);
        Assert.Equal(Vectors<double>.Dot(first, second), Vectors<double>.Dot(carried, Carry(second)), 1e-12);
        Assert.InRange(Vectors<double>.Distance(Carry(velocity), VelocityAt(point, velocity, 0.7)), 0, 1e-8);

        double[] Carry(double[] vector) => _manifold.Transport(vector, point, velocity, 0.7);
    }

    [Theory]
    [InlineData(DirectionRule.Hybrid, null)]
    [InlineData(DirectionRule.Hybrid, 0.9)]
    [InlineData(DirectionRule.FletcherReeves, null)]
    [InlineData(DirectionRule.FletcherReeves, 0.5)]
    public void DescentFindsTheLeastEigenvector(DirectionRule rule, double? shrinkage)
    {
        var descent = new ManifoldDescent(_manifold, new Rayleigh(), rule, new LineSearch(shrinkage));
        DescentState state = descent.Start(Point());
        for (int step = 0; step < 400; step++)
        {
            double before = state.Value;
            state = descent.Step(state);
            Assert.True(state.Value <= before);
        }

        Assert.All(state.Point.Chunk(Columns), row => Assert.Equal(1, Math.Abs(row[0]), 1e-6));
    }

    [Fact]
    public void ConjugateDirectionsOutrunTheGradient()
    {
        var descent = new ManifoldDescent(_manifold, new Rayleigh(), DirectionRule.Hybrid, new LineSearch(null));
        DescentState conjugate = descent.Start(Point()), steepest = conjugate;
        for (int step = 0; step < 60; step++)
        {
            conjugate = descent.Step(conjugate);
            steepest = descent.Step(steepest with { Direction = [.. steepest.Gradient.Select(entry => -entry)] });
        }

        Assert.InRange(conjugate.Value - Rows, -1e-12, 1e-3 * (steepest.Value - Rows));
    }

    [Fact]
    public void BacktrackingTakesTheFirstStepThatMeetsArmijosCondition()
    {
        // t² − t ≤ −t/100 up to t = 0.99.
        double step = new LineSearch(0.9).Find((t, _) => (t * t) - t, value: 0, slope: -1, guess: 2, least: 1e-9);

        Assert.Equal(2 * Math.Pow(0.9, 7), step, 1e-14);
    }

    [Fact]
    public void ASearchStepsBackFromABarrierAndGivesUpOnARisingCurve()
    {
        var search = new LineSearch(null);

        Assert.InRange(search.Find((t, _) => t < 1e-3 ? -t : double.PositiveInfinity, 0, -1, 1, 1e-9), 1e-5, 1e-3);
        Assert.Equal(0, search.Find((t, _) => t, 0, -1, 1, 1e-9));
    }

    private double[] Point()
    {
        double[] point = _random.Gaussian<double>(Rows * Columns);
        _manifold.Normalize(point);
        return point;
    }

    private double[] Tangent(double[] point)
    {
        double[] vector = _random.Gaussian<double>(point.Length);
        _manifold.Project(point, vector);
        return vector;
    }

    private double[] VelocityAt(double[] point, double[] velocity, double time) =>
    [
        .. _manifold.Move(point, velocity, time + 1e-6)
            .Zip(_manifold.Move(point, velocity, time - 1e-6), (after, before) => (after - before) / 2e-6),
    ];

    /// <summary>Σ xᵀDx over the rows, with D = diag(1, 4, 9, …).</summary>
    private sealed class Rayleigh : ICost
    {
        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double value = 0;
            for (int i = 0; i < point.Length; i++)
            {
                double weight = Math.Pow(1 + (i % Columns), 2);
                value += weight * point[i] * point[i];
                if (!gradient.IsEmpty)
                {
                    gradient[i] += 2 * weight * point[i];
                }
            }

            return value;
        }
    }
}
