using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class RobustLossTests
{
    private const double Noise = 0.02;

    private static readonly Case Easy = Problems.Of(Gaussian(1, new(100, 60)).Times(0.1), Problems.Steps(60, 3));
    private static readonly int[] Wild = [2, 17, 18, 40, 77, 99];

    public static TheoryData<string> Names => [.. EverySolverTests.Solvers.Keys, .. Engine.Iterative];

    [Theory]
    [InlineData(1e1)]
    [InlineData(1e2)]
    [InlineData(1e4)]
    [InlineData(1e7)]
    [InlineData(1e14)]
    [InlineData(1e30)]
    public void OutliersOfAnySizeAreFound(double size)
    {
        NdArray y = Spoiled(Noise, Wild, size * Noise);
        var single = new Problem<float>(
            LinearOperator.Matrix<float>(Easy.Problem.Measurement.ToOracle().ToNdArray()),
            FiniteDifferences.Of<float>(Easy.Truth.Shape),
            y);

        Recovery<double> result = new Admm().Solve(Easy.With(y) with { Loss = Loss.Robust });
        Recovery<float> narrow = new AutomaticSolver().Solve(single with { Loss = Loss.Robust });

        Assert.Equal(Wild, result.Outliers);
        Assert.Equal(Wild, narrow.Outliers);
        AssertClose(Easy.Truth, result.Estimate, 0.02);
        AssertClose(Easy.Truth, narrow.Estimate, 0.02);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EverySolverGivesWhatItWouldWithoutThem(string name)
    {
        Solver solver =
            EverySolverTests.Solvers.TryGetValue(name, out var make) ? make(Easy.Cosparsity) : Engine.Named(name);
        Problem<double> clean = Easy.With(Spoiled(Noise, Wild, double.NaN)) with { Noise = Noise };

        Recovery<double> result = solver.Solve(clean.WithData(Spoiled(Noise, Wild, 1e30)) with { Loss = Loss.Robust });

        Assert.Equal(solver.Solve(clean).Estimate.Values, result.Estimate.Values);
        Assert.DoesNotContain(result.Notices, notice => notice.Code == "missing-data");
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1)]
    [InlineData(1e30)]
    public void DataWithNoOtherNoiseAreRecoveredExactly(double size)
    {
        Recovery<double> result =
            new AutomaticSolver().Solve(Easy.With(Spoiled(0, Wild, size)) with { Loss = Loss.Robust });

        Assert.True(result.IsVerified);
        AssertClose(Easy.Truth, result.Estimate, 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Noise)]
    public void CleanDataLoseNothing(double noise)
    {
        Recovery<double> result = new PrimalDual().Solve(Easy.With(Spoiled(noise, [], 0)) with { Loss = Loss.Robust });

        Assert.True(result is { Outliers: [], Warnings: [] });
    }

    [Theory]
    [InlineData(30, 1)]
    [InlineData(45, 3)]
    [InlineData(45, 1e6)]
    [InlineData(70, 1e6)]
    public void TooManyBringAWarning(int count, double size)
    {
        NdArray y = Spoiled(Noise, new SeededRandom(1).Permutation(100)[..count], size);

        Recovery<double> result = new AutomaticSolver().Solve(Easy.With(y) with { Loss = Loss.Robust });

        Assert.NotEmpty(result.Warnings);
    }

    [Fact]
    public void ALargeOffsetHidesNone()
    {
        double[] offset = [.. Easy.Problem.Measurement.Apply(Easy.Truth.Map(_ => 1e7)).Values];
        NdArray y = Vector([.. Spoiled(Noise, Wild, 1).Values.ToArray().Zip(offset, (a, b) => a + b)]);

        Assert.Equal(Wild, new Admm().Solve(Easy.With(y) with { Loss = Loss.Robust }).Outliers);
    }

    [Fact]
    public void AMeasurementThatIsKnownToBeNoisyIsNotWild()
    {
        int[] noisy = [.. Enumerable.Range(0, 25).Select(i => (4 * i) + 3).Except(Wild)];
        double[] y = [.. Spoiled(Noise, Wild, 5).Values];
        Array.ForEach(noisy, row => y[row] += 50 * Noise);
        Problem<double> problem = Easy.With(Vector(y)) with
        {
            Loss = Loss.Robust,
            DataTerm = DataTerm.Gaussian<double>(Vector([.. y.Select((_, row) => noisy.Contains(row) ? 4e-4 : 1)])),
        };

        Assert.Equal(Wild, new Admm().Solve(problem).Outliers);
    }

    [Fact]
    public void TooFewMeasurementsToSearchBringAWarning()
    {
        Case small = Problems.Of(Gaussian(1, new(15, 8)), Problems.Steps(8, 1));

        Recovery<double> result = new PrimalDual().Solve(small.Problem with { Loss = Loss.Robust });

        Assert.Contains(result.Notices, notice => notice.Code == "option-ignored");
    }

    private static NdArray<double> Spoiled(double noise, int[] rows, double size)
    {
        NdArray<double> y = Easy.Data.PlusNoise(noise);
        Array.ForEach(rows, row => y.Values[row] += (row % 3 == 0 ? -1 : 1 + (row / 100.0)) * size);
        return y;
    }
}
