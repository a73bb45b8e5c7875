using Cosparse.Solvers;

namespace Cosparse.Tests.Solvers;

public sealed class ProximalGradientTests
{
    private const double Weight = 0.01;
    private static readonly double[] Curvatures = [1, 0.3, 0.01, 0.002];
    private static readonly double[] Targets = [2, -0.02, -5, 30];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void ReachesTheMinimumOfASeparableLasso()
    {
        double[] x = new double[4];
        (_, StopReason reason, _) = new ProximalGradient(100_000, 1e-13).Minimise(new Lasso(), x, null, Token);

        Assert.Equal(StopReason.Converged, reason);
        Assert.Equal([1.99, 0, -4, 25], x, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void OutrunsPlainDescentAndSaysThatItRanOut()
    {
        double[] x = new double[4];
        var (iterations, reason, _) = new ProximalGradient(81, 0).Minimise(new Lasso(), x, null, Token);

        // Without momentum the flattest entry would have come 1 − 0.998⁸¹, or 15%, of its way.
        Assert.InRange(x[3], 20, 30);
        Assert.Equal((81, StopReason.IterationLimit), (iterations, reason));
    }

    [Fact]
    public void MakesTheLeastIterationsHoweverLooseTheTolerance() =>
        Assert.Equal(
            7,
            new ProximalGradient(50, 10) { MinIterations = 7 }
                .Minimise(new Lasso(), new double[4], null, Token).Iterations);

    [Fact]
    public void AScheduleThatIsCutShortHasNotConverged() =>
        Assert.Equal(
            StopReason.IterationLimit,
            new ProximalGradient(6, 10) { MinIterations = 7 }.Minimise(new Lasso(), new double[4], null, Token).Reason);

    [Fact]
    public void StopsWhenCancelled() =>
        Assert.Throws<OperationCanceledException>(
            () => new ProximalGradient(5, 0).Minimise(new Lasso(), new double[4], null, new CancellationToken(true)));

    private sealed class Lasso : IProximalSteps<double>
    {
        public void Descend(ReadOnlySpan<double> point, Span<double> result)
        {
            for (int i = 0; i < point.Length; i++)
            {
                result[i] = point[i] - (Curvatures[i] * (point[i] - Targets[i]));
            }
        }

        public void Shrink(Span<double> point, Span<double> result, int iteration)
        {
            for (int i = 0; i < point.Length; i++)
            {
                result[i] = point[i] - Math.Clamp(point[i], -Weight, Weight);
            }
        }
    }
}
