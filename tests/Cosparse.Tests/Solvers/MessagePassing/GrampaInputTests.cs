using Cosparse.Numerics;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

/// <summary>The inputs of Table 1 of Borgerding et al.: β₀, ε and x̂(1).</summary>
public sealed class GrampaInputTests
{
    private const double Noise = 0.01;

    private static readonly Case Series = Problems.Of(Gaussian(1, new(60, 120)), Problems.Steps(120, 4));

    [Fact]
    public void AGivenDampingIsKeptAndChangesOnlyThePace()
    {
        Recovery<double> SolveWith(double damping) =>
            new Grampa { Weight = 1, Damping = damping, Tolerance = 1e-9, MaxIterations = 100_000 }
                .Solve(Noisy(Series));
        (Recovery<double> quick, Recovery<double> slow) = (SolveWith(0.3), SolveWith(0.03));

        Assert.Equal((0.3, 0.03), (quick.Parameters["damping"], slow.Parameters["damping"]));
        Assert.True(quick.Converged && slow.Converged);
        Assert.InRange(slow.Iterations, 2 * quick.Iterations, int.MaxValue);
        AssertClose(quick.Estimate, slow.Estimate, 1e-5);
    }

    [Fact]
    public void TooLittleDampingEndsUnconvergedAndSaysWhy()
    {
        // A running sum, whose singular values fall off as 1/k.
        NdArray<double> sums = new(new(80, 80), [.. Enumerable.Range(0, 6400).Select(i => i % 80 <= i / 80 ? 1.0 : 0)]);
        Case series = Problems.Of(sums, Problems.Steps(80, 3));

        Recovery<double> result = new Grampa { Omega = 5, Damping = 1 }.Solve(Noisy(series));

        Assert.False(result.Converged);
        Assert.Contains(result.Warnings, warning => warning.Contains("another damping", StringComparison.Ordinal));
        AssertClose(series.Truth, result.Estimate, 1);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-5)]
    public void ARunEndsAtTheFirstIterationThatMeetsTheTolerance(double tolerance)
    {
        var solver = new Grampa { Omega = 5, Tolerance = tolerance };
        Recovery<double> result = solver.Solve(Noisy(Series));
        Recovery<double> Earlier(int steps) =>
            (solver with { MaxIterations = result.Iterations - steps }).Solve(Noisy(Series));

        Assert.Equal(StopReason.Converged, result.StopReason);
        Assert.Equal(StopReason.IterationLimit, Earlier(1).StopReason);
        Assert.InRange(RelativeError(Earlier(1).Estimate, result.Estimate), 0, tolerance);
        Assert.InRange(RelativeError(Earlier(2).Estimate, Earlier(1).Estimate), tolerance, 1);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-6, 0)]
    [InlineData(1, 1e5)]
    public void AGoodStartRecoversFromTooFewMeasurementsForABlindOne(double unit, double offset)
    {
        NdArray<double> steps = Problems.Steps(200, 10).Times(unit), truth = steps.Map(level => level + offset);
        Case few = Problems.Of(Gaussian(2, new(24, 200)), truth);
        Problem<double> problem = few.With(few.Data.PlusNoise(1e-3 * unit)) with { Noise = 1e-3 * unit };
        double ErrorFrom(NdArray? start) => RelativeError(
            new Grampa { Omega = 6 }.Solve(problem with { Start = start }).Estimate.Map(level => level - offset),
            steps);

        Assert.InRange(ErrorFrom(null), 0.1, double.MaxValue);
        Assert.InRange(ErrorFrom(truth.PlusNoise(0.02 * unit)), 0, 1e-3);
    }

    [Fact]
    public void ABadStartIsForgotten()
    {
        NdArray<double> start = Gaussian(3, new(120)).Times(100);
        Problem<double> problem = Noisy(Series) with { Start = start };

        AssertClose(Series.Truth, new Grampa { Omega = 5 }.Solve(problem).Estimate, 1e-3);
    }

    [Fact]
    public void InputsOutOfRangeAreRefused()
    {
        string Refusal(NdArray start) =>
            Assert.Throws<InvalidInputException>(() => new Grampa().Solve(Series.Problem with { Start = start }))
                .Message;

        Assert.Throws<InvalidInputException>(() => new Grampa { Damping = 1.1 });
        Assert.Throws<InvalidInputException>(() => new Grampa { Tolerance = 0 });
        Assert.Contains("119 real", Refusal(Gaussian(1, new(119))), StringComparison.Ordinal);
        Assert.Contains("120 complex", Refusal(Gaussian(1, new(120), true)), StringComparison.Ordinal);
        Assert.Contains("NaN", Refusal(Series.Truth.Map(_ => double.NaN)), StringComparison.Ordinal);
    }

    private static Problem<double> Noisy(Case clean) => clean.With(clean.Data.PlusNoise(Noise)) with { Noise = Noise };
}
