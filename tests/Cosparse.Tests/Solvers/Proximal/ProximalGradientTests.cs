using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tests.Solvers;

public sealed class ProximalGradientTests
{
    private static readonly NdArray<double> Gains = Arrays.Vector(1, 0.3, 0.01, 0.002).Map(Math.Sqrt);
    private static readonly LinearOperator<double> Scaling = LinearOperator.Diagonal<double>(Gains);

    /// <summary>Σ curvature·(x − target)²/2 + 0.01·|x|, from zero.</summary>
    private static readonly Problem<double> Lasso = new(
        Scaling,
        Scaling.Apply(Arrays.Vector(2, -0.02, -5, 30)),
        Prior.L1(LinearOperator.Identity<double>(new(4))) with { Weight = 0.01 })
    {
        Start = new NdArray<double>(new Shape(4)),
    };

    [Fact]
    public void ReachesTheMinimumOfASeparableLasso()
    {
        Recovery<double> result = new ProximalGradient { MaxIterations = 100_000, Tolerance = 1e-13 }.Solve(Lasso);

        Assert.Equal(StopReason.Converged, result.StopReason);
        Assert.Equal([1.99, 0, -4, 25], result.Estimate.Values.ToArray(), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void OutrunsPlainDescentAndSaysThatItRanOut()
    {
        Recovery<double> result = new ProximalGradient { Schedule = new(81, 0) }.Solve(Lasso);

        // Without momentum the flattest entry would have come 1 − 0.998⁸¹, or 15%, of its way.
        Assert.InRange(result.Estimate[3], 20, 30);
        Assert.Equal((81, StopReason.IterationLimit), (result.Iterations, result.StopReason));
        Assert.Equal("not-converged", Assert.Single(result.Notices).Code);
    }

    [Fact]
    public void MakesTheLeastIterationsHoweverLooseTheTolerance() =>
        Assert.Equal(7, new ProximalGradient { Schedule = new(50, 10) { MinIterations = 7 } }.Solve(Lasso).Iterations);

    [Fact]
    public void AScheduleThatIsCutShortHasNotConverged() => Assert.Equal(
        StopReason.IterationLimit,
        new ProximalGradient { Schedule = new(6, 10) { MinIterations = 7 } }.Solve(Lasso).StopReason);

    [Fact]
    public void RaisesALipschitzConstantThatIsTooLow() => Assert.Equal(
        [1.99, 0, -4, 25],
        new ProximalGradient { Lipschitz = 0.1, Tolerance = 1e-12 }.Solve(Lasso).Estimate.Values.ToArray(),
        (a, b) => Math.Abs(a - b) < 1e-4);

    [Fact]
    public void AFixedStepThatIsTooLongIsReportedAsABlowUp()
    {
        Recovery<double> result = new ProximalGradient { Step = 10 }.Solve(Lasso);

        Assert.Equal((StopReason.Diverged, "diverged"), (result.StopReason, Assert.Single(result.Notices).Code));
        Assert.Equal(2, result.Estimate[0], 0.1);
    }

    [Fact]
    public void StopsWhenCancelled() => Assert.Throws<OperationCanceledException>(
        () => new ProximalGradient().Solve(Lasso, null, new CancellationToken(true)));
}
