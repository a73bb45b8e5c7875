using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using MathNet.Numerics.LinearAlgebra;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class GrampaTests
{
    [Fact]
    public void ASquareMatrixWithoutNoiseIsInverted()
    {
        Case square = Problems.Of(Gaussian(1, new(40, 40)), Gaussian(2, new(40)));
        AssertClose(square.Truth, new Grampa().Solve(square.Problem with { Noise = 0 }).Estimate, 1e-9);
    }

    [Fact]
    public void AnOffsetIsNotTakenForNoise()
    {
        Case raised = Problems.Fourier(Problems.Blocks(new(48, 48)).Map(level => level + 1e4));
        Recovery<double> result = new Grampa().Solve(raised.With(raised.Data.PlusNoise(0.02)));
        Assert.InRange(result.Parameters["noise"], 0.015, 0.025);
    }

    [Fact]
    public void RecoversWhereGapMostlyFails()
    {
        Case[] cases =
            [.. Enumerable.Range(0, 10).Select(seed => Problems.Dense(seed, d: 200, p: 240, m: 100, cosparsity: 160))];
        int Successes(Solver solver) => cases.Count(
            dense => RelativeError(solver.Solve(dense.Problem with { Noise = 0 }).Estimate, dense.Truth) < 1e-6);

        Assert.InRange(Successes(new Grampa()), 8, 10);
        Assert.InRange(Successes(new GreedyAnalysisPursuit()), 0, 6);
    }

    [Theory]
    [InlineData("dense", false)]
    [InlineData("dense, complex", false)]
    [InlineData("complex matrix, real signal", true)]
    [InlineData("Fourier, real", false)]
    public void MapFormWithSoftThresholdingIsTheGeneralisedLasso(string name, bool isBounded)
    {
        Case easy = Problems.Easy[name]();
        double size = Vectors<double>.Norm(easy.Data.Values) / Math.Sqrt(easy.Data.Values.Length), weight = 0.1 * size;
        Problem<double> noisy =
            easy.With(easy.Data.PlusNoise(0.05 * size)) with { Bounds = isBounded ? new(-0.5, 0.5) : null };

        Recovery<double> result = new Grampa { Weight = weight }.Solve(noisy);

        var lasso = new AnalysisL1 { Weight = weight, IsIsotropic = false, Tolerance = 1e-8, MaxIterations = 100_000 };
        AssertClose(lasso.Solve(noisy).Estimate, result.Estimate, 1e-4);
        Assert.Null(result.Variance);
    }

    [Fact]
    public void UsersEstimatorsWorkInTheDataUnitsAndGiveTheGaussianPosterior()
    {
        // With Gaussian priors and noise, GAMP's mean is exact, and its variance is for a random matrix on average.
        const double Unit = 1e4;
        var m = Gaussian(1, new(150, 100)).ToOracle() / 10;
        NdArray<double> y = Gaussian(2, new(150, 1)).Times(Unit);
        var problem = new Problem<double>(
            LinearOperator.Matrix<double>(m.ToNdArray()), FiniteDifferences.Of<double>(new(100)), y);
        var spy = new Shrinkage(double.PositiveInfinity);

        Recovery<double> result =
            new Grampa { CoefficientEstimator = spy, SignalEstimator = new Shrinkage(Unit * Unit) }.Solve(
                problem with { Noise = 0.01 * Unit });

        var covariance =
            ((m.TransposeThisAndMultiply(m) * 1e4) + CreateMatrix.DenseIdentity<double>(100)).Inverse();
        AssertClose((covariance * m.Transpose() * y.ToOracle() * 1e4).ToNdArray(), result.Estimate, 1e-3);
        Assert.Equal(1, result.Variance.Values.ToArray().Sum() / (Unit * Unit * covariance.Trace()), 0.1);
        Assert.Equal(99, spy.Rows);
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(1000, false)]
    [InlineData(1e6, false)]
    [InlineData(5, true)]
    public void AMatrixWithAMeanDoesAsWellAsOneWithout(double mean, bool isComplex)
    {
        double ErrorWith(double offset)
        {
            Case series = Problems.Of(
                Gaussian(1, new(60, 120), isComplex).Map(value => value + offset), Problems.Steps(120, 4, isComplex));
            Recovery<double> result =
                new Grampa().Solve(series.With(series.Data.PlusNoise(0.01)) with { Noise = 0.01 });
            Assert.Equal(StopReason.Converged, result.StopReason);
            Assert.InRange(result.Residual, 0, 1.5 * 0.01 * Math.Sqrt(series.Data.Values.Length));
            return RelativeError(result.Estimate, series.Truth);
        }

        Assert.InRange(ErrorWith(mean), 0, 2 * ErrorWith(0));
    }

    [Fact]
    public void ASignalWithNoMeanIsFoundThroughAMatrixWithALargeOne()
    {
        NdArray<double> steps = Problems.Steps(120, 4);
        double level = steps.Values.ToArray().Average();
        Case series = Problems.Of(Gaussian(1, new(60, 120)).Map(value => value + 1000), steps.Map(v => v - level));

        AssertClose(series.Truth, new Grampa().Solve(series.Problem).Estimate, 1e-6);
    }

    [Fact]
    public void EachColumnMayHaveALargeMeanOfItsOwn()
    {
        NdArray<double> matrix = Gaussian(1, new(50, 100)), means = Gaussian(2, new(100));
        for (int i = 0; i < matrix.Values.Length; i++)
        {
            matrix.Values[i] += 1e4 * means.Values[i % 100];
        }

        Case series = Problems.Of(matrix, Problems.Steps(100, 4));
        Recovery<double> result = new Grampa().Solve(series.With(series.Data.PlusNoise(0.01)) with { Noise = 0.01 });

        Assert.True(result.Converged);
        AssertClose(series.Truth, result.Estimate, 2e-3);
    }

    [Fact]
    public void MapFormConvergesThroughAMatrixOfZerosAndOnes()
    {
        Case series = Problems.Of(Gaussian(1, new(50, 100)).Map(value => value > 0 ? 1 : 0), Problems.Steps(100, 4));
        Problem<double> noisy = series.With(series.Data.PlusNoise(0.01));

        Recovery<double> result = new Grampa { Weight = 0.01 }.Solve(noisy);

        Assert.True(result.Converged);
        var lasso = new AnalysisL1 { Weight = 0.01, Tolerance = 1e-9, MaxIterations = 200_000 };
        AssertClose(lasso.Solve(noisy).Estimate, result.Estimate, 1e-3);
    }

    [Fact]
    public void ARunThatFitsTheDataWithAWildSignalSaysSoAndGivesASoundOne()
    {
        // Moments, whose matrix is all but singular, with a thousand times the noise that is allowed for.
        NdArray<double> powers =
            new(new(30, 100), [.. Enumerable.Range(0, 3000).Select(i => Math.Pow(((i % 100) + 1) / 100.0, i / 100))]);
        Case series = Problems.Of(powers, Problems.Steps(100, 4));

        Recovery<double> result =
            new Grampa { Omega = 3 }.Solve(series.With(series.Data.PlusNoise(0.01)) with { Noise = 1e-5 });

        Assert.False(result.Converged);
        Assert.Contains(result.Warnings, warning => warning.Contains("blew up", StringComparison.Ordinal));
        AssertClose(series.Truth, result.Estimate, 1);
    }

    [Fact]
    public void AnEstimatorThatBlowsUpNeverGivesNaN()
    {
        Recovery<double> result =
            new Grampa { CoefficientEstimator = new Shrinkage(double.NaN) }.Solve(Problems.Easy["dense"]().Problem);

        Assert.False(result.Converged);
        Assert.True(
            Vectors<double>.AreFinite(result.Estimate.Values) && Vectors<double>.AreFinite(result.Variance.Values));
    }

    [Fact]
    public void BadlyConditionedMeasurementsStayStable()
    {
        // A running sum, whose singular values fall off as 1/k.
        NdArray<double> sums = new(new(80, 80), [.. Enumerable.Range(0, 6400).Select(i => i % 80 <= i / 80 ? 1.0 : 0)]);
        Case series = Problems.Of(sums, Problems.Steps(80, 3));
        AssertClose(series.Truth, new Grampa().Solve(
            series.With(series.Data.PlusNoise(0.05)) with { Noise = 0.05 }).Estimate, 0.1);
    }

    [Fact]
    public void ZeroRowsAndColumnsAreOrdinary()
    {
        NdArray<double> matrix = Gaussian(1, new(40, 60));
        for (int i = 0; i < matrix.Values.Length; i++)
        {
            matrix.Values[i] *= i / 60 == 3 || i % 60 == 7 ? 0 : 1;
        }

        Case series = Problems.Of(matrix, Problems.Steps(60, 3));
        AssertClose(series.Truth, new Grampa().Solve(series.With(series.Data.PlusNoise(0.01))).Estimate, 0.01);
    }

    [Fact]
    public void AKnownSupportIsKeptAndHelps()
    {
        Case phantom = Problems.Radial(48, 6);
        NdArray<double> support = phantom.Truth.Map(value => value > 0 ? 1 : 0);
        Problem<double> problem = phantom.With(phantom.Data.PlusNoise(1e-3)) with { Noise = 1e-3 };

        NdArray<double> estimate = new Grampa { Omega = 1.5, Support = support }.Solve(problem).Estimate;

        Assert.DoesNotContain(Enumerable.Range(0, 48 * 48), i => support.Values[i] == 0 && estimate.Values[i] != 0);
        AssertClose(phantom.Truth, estimate, 0.5 * RelativeError(
            new Grampa { Omega = 1.5 }.Solve(problem).Estimate, phantom.Truth));
    }

    [Fact]
    public void ChosenOmegaAndNoiseAreNearTheBest()
    {
        Case phantom = Problems.Fourier(Phantom.SheppLogan(48));
        Problem<double> noisy = phantom.With(phantom.Data.PlusNoise(0.02));
        double best = Enumerable.Range(0, 6).Min(omega => RelativeError(
            new Grampa { Omega = omega }.Solve(noisy with { Noise = 0.02 }).Estimate, phantom.Truth));

        Recovery<double> result = new Grampa().Solve(noisy);

        AssertClose(phantom.Truth, result.Estimate, 1.25 * best);
        Assert.InRange(result.Parameters["noise"], 0.018, 0.022);
    }

    [Fact]
    public void RefusesTwoPriorsAndOtherSolversRefuseOtherLosses()
    {
        Problem<double> problem = Problems.Easy["dense"]().Problem;
        Assert.Throws<InvalidInputException>(() => new Grampa { Omega = 1, Weight = 1 }.Solve(problem));
        Assert.Throws<InvalidInputException>(() => new Grampa { IsMap = true }.Solve(problem));
        Assert.Contains("grampa", Assert.Throws<InvalidInputException>(
            () => new AnalysisL1().Solve(problem with { Loss = Loss.Sign })).Message, StringComparison.Ordinal);
    }

    /// <summary>A Gaussian prior with a mean of zero, as a user would write one.</summary>
    private sealed class Shrinkage(double priorVariance) : IScalarEstimator
    {
        public int Rows { get; private set; }

        public void Estimate(ScalarBlock block)
        {
            Rows = Math.Max(Rows, block.Start + block.Real.Length);
            for (int i = 0; i < block.Real.Length; i++)
            {
                double gain = 1 / (1 + (block.Variance[i] / priorVariance));
                block.Real[i] *= gain;
                block.Variance[i] *= gain;
            }
        }
    }
}
