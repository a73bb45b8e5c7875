using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using MathNet.Numerics.LinearAlgebra;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class AnalysisL1Tests
{
    private static readonly AnalysisL1 Tight = new() { Tolerance = 1e-8, MaxIterations = 100_000 };

    [Fact]
    public void SaysWhenItTakesMostOfTheDataForNoise()
    {
        Case white = Problems.Of(Gaussian(1, new(200, 20)), Problems.Steps(20, 2));
        Recovery<double> result = new AnalysisL1().Solve(white.With(Gaussian(3, new(200))));
        Assert.Contains("taken for noise", Assert.Single(result.Warnings));
    }

    [Fact]
    public void AShortSeriesIsSolvedToManyDigits()
    {
        // Total variation moves each of two levels toward the other by the weight over its length.
        NdArray<double> step = Vector([.. Enumerable.Range(0, 400).Select(i => i < 100 ? 0.0 : 1)]);
        Case series = Case.Of(
            LinearOperator.Identity<double>(step.Shape), FiniteDifferences.Of<double>(step.Shape), step);

        Recovery<double> result = new AnalysisL1 { Weight = 30 }.Solve(series.Problem);

        AssertClose(step.Map(level => level == 0 ? 0.3 : 0.9), result.Estimate, 1e-4);
    }

    [Fact]
    public void RecoversThePhantomFrom22Lines() =>
        Assert.InRange(Problems.Radial(256, 22).ErrorOf(new AnalysisL1()), 0, 1e-6);

    [Theory]
    [InlineData(20, 1)]
    [InlineData(3000, 1e9)]
    public void WithIdentitiesItIsSoftThresholding(int length, double unit)
    {
        NdArray<double> y = Gaussian(1, new(length), isComplex: true).Times(unit), expected = y.Times(1);
        for (int i = 0; i < length; i++)
        {
            double shrink = Math.Max(0, 1 - (0.8 * unit / double.Hypot(y.Real[i], y.Imaginary[i])));
            (expected.Real[i], expected.Imaginary[i]) = (shrink * y.Real[i], shrink * y.Imaginary[i]);
        }

        LinearOperator<double> identity = LinearOperator.Identity<double>(y.Shape);
        AssertClose(expected, (Tight with { Weight = 0.8 * unit }).Solve(
            new Problem<double>(identity, identity, y)).Estimate, 1e-6);
    }

    [Theory]
    [InlineData(8, false, false)]
    [InlineData(18, false, false)]
    [InlineData(18, true, false)]
    [InlineData(18, false, true)]
    public void DenoisingAgreesWithProjectedGradientsOnTheDual(int size, bool isAnisotropic, bool isBounded)
    {
        const double Weight = 0.2;
        NdArray<double> y = Problems.Blocks(new(size, size)).PlusNoise(0.3);
        double[] x = new double[size * size], down = new double[x.Length], right = new double[x.Length];
        for (int step = 0; step < 30_000; step++)
        {
            for (int i = 0; i < x.Length; i++)
            {
                x[i] = y.Values[i] + down[i] + right[i] - (i >= size ? down[i - size] : 0) - (i > 0 ? right[i - 1] : 0);
                x[i] = isBounded ? Math.Clamp(x[i], 0, 1) : x[i];
            }

            for (int i = 0; i < x.Length; i++)
            {
                double a = down[i] + (i + size < x.Length ? (x[i + size] - x[i]) / 4.1 : 0);
                double b = right[i] + ((i + 1) % size > 0 ? (x[i + 1] - x[i]) / 4.1 : 0);
                double cut = Weight / Math.Max(Weight, Math.Sqrt((a * a) + (b * b)));
                (down[i], right[i]) = isAnisotropic
                    ? (Math.Clamp(a, -Weight, Weight), Math.Clamp(b, -Weight, Weight))
                    : (cut * a, cut * b);
            }
        }

        var problem = new Problem<double>(
            LinearOperator.Identity<double>(y.Shape),
            FiniteDifferences.Of<double>(y.Shape),
            y)
        { Bounds = isBounded ? new(0, 1) : null };
        AssertClose(
            Vector(x),
            new AnalysisL1
            {
                Weight = Weight,
                IsIsotropic = !isAnisotropic,
                Tolerance = 1e-6,
                MaxIterations = 100_000,
            }.Solve(problem).Estimate,
            1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void EqualityFormFindsTheBestVertexOfTheLinearProgramme(int seed)
    {
        // With a null space of 3 dimensions, the minimum lies where three of the coefficients are zero.
        Case hard = Problems.Dense(seed, d: 8, p: 14, m: 5, cosparsity: 1);
        var (m, omega) = (hard.Problem.Measurement.ToOracle(), hard.Problem.Analysis.ToOracle());
        Vector<double> best = (
            from i in Enumerable.Range(0, 14)
            from j in Enumerable.Range(0, i)
            from k in Enumerable.Range(0, j)
            select m.Stack(CreateMatrix.DenseOfRowVectors(omega.Row(i), omega.Row(j), omega.Row(k)))
                .Solve(CreateVector.Dense<double>([.. hard.Data.Values, 0, 0, 0])))
            .MinBy(x => (omega * x).L1Norm());

        AssertClose(Vector([.. best]), new AnalysisL1 { Weight = 0 }.Solve(hard.Problem).Estimate, 1e-9);

        // Bounds that are never met send the same problem to the other method.
        AssertClose(Vector([.. best]), (Tight with { Weight = 0 }).Solve(
            hard.Problem with { Bounds = new(-100, 100) }).Estimate, 1e-6);
    }

    [Fact]
    public void AGivenToleranceIsWhereItStopsHoweverFaintTheNoise()
    {
        Case easy = Problems.Fourier(Problems.Blocks(new(34, 34)));
        Problem<double> problem = easy.With(easy.Data.PlusNoise(1e-4));
        int IterationsAt(double tolerance) =>
            new AnalysisL1 { Weight = 1e-4, Tolerance = tolerance }.Solve(problem).Iterations;

        Assert.InRange(IterationsAt(1e-2), 1, IterationsAt(1e-4) / 2);
    }

    [Fact]
    public void EveryPathFindsTheSamePenalisedMinimum()
    {
        Case easy = Problems.Fourier(Problems.Blocks(new(34, 34)));
        NdArray<double> y = easy.Data.PlusNoise(0.05);
        var solver = new AnalysisL1 { Weight = 0.02, IsIsotropic = false, Tolerance = 1e-6 };
        (LinearOperator<double> m, LinearOperator<double> omega) =
            (easy.Problem.Measurement.OnReal(), easy.Problem.Analysis);
        NdArray<double> expected = solver.Solve(easy.With(y)).Estimate;

        AssertClose(expected, solver.Solve(new Problem<double>(m.Opaque(), omega, y)).Estimate, 1e-4);
        AssertClose(expected, solver.Solve(new Problem<double>(m, omega.Opaque(), y)).Estimate, 1e-4);
    }

    [Theory]
    [InlineData("dense")]
    [InlineData("Fourier, real")]
    [InlineData("opaque M")]
    public void NoiseFormMeetsItsBoundAndNamesTheWeightThatGivesTheSame(string name)
    {
        Case easy = Problems.Easy[name]();
        Problem<double> noisy = easy.With(easy.Data.PlusNoise(0.05));
        double epsilon = 0.05 * Math.Sqrt(easy.Data.Values.Length);
        var solver = new AnalysisL1 { Tolerance = 1e-6, MaxIterations = 100_000 };

        Recovery<double> result = solver.Solve(noisy with { Noise = 0.05 });

        Assert.InRange(result.Residual, 0.9999 * epsilon, epsilon);
        AssertClose(
            result.Estimate, (solver with { Weight = result.Parameters["weight"] }).Solve(noisy).Estimate, 1e-4);
    }

    [Theory]
    [InlineData(null, 1e3)]
    [InlineData(1e6, null)]
    public void AHugeWeightOrNoiseLevelGivesAConstant(double? weight, double? noise)
    {
        NdArray<double> y = Problems.Blocks(new(40, 40));
        var problem = new Problem<double>(
            LinearOperator.Identity<double>(y.Shape), FiniteDifferences.Of<double>(y.Shape), y)
        { Noise = noise };
        Recovery<double> result = new AnalysisL1 { Weight = weight }.Solve(problem);

        Assert.True(result.Converged);
        AssertClose(y.Map(_ => y.Values.ToArray().Average()), result.Estimate, 1e-2);
    }

    [Theory]
    [InlineData(0.003)]
    [InlineData(0.05)]
    public void ChosenWeightIsWithinHalfADecibelOfTheBest(double noise)
    {
        Case phantom = Problems.Radial(96, 24);
        Problem<double> noisy = phantom.With(phantom.Data.PlusNoise(noise));
        double best = Enumerable.Range(-8, 9).Min(step => RelativeError(
            new AnalysisL1 { Weight = noise * Math.Pow(1.5, step) }.Solve(noisy).Estimate, phantom.Truth));

        Recovery<double> result = new AnalysisL1().Solve(noisy);

        AssertClose(phantom.Truth, result.Estimate, best * Math.Pow(10, 0.5 / 20));
        Assert.InRange(result.Parameters["noise"], 0.85 * noise, 1.15 * noise);
    }

    [Fact]
    public void ChosenWeightScalesWithTheData()
    {
        Case easy = Problems.Easy["Fourier, real"]();
        NdArray<double> y = easy.Data.PlusNoise(0.05);
        Recovery<double> plain = new AnalysisL1().Solve(easy.With(y)),
        tiny = new AnalysisL1().Solve(easy.With(y.Times(1e-9)));

        Assert.Equal(plain.Parameters["weight"], tiny.Parameters["weight"] * 1e9, 1e-8);
        AssertClose(plain.Estimate, tiny.Estimate.Times(1e9), 1e-8);
    }

    [Fact]
    public void BoundsAreKeptAndHelp()
    {
        Case phantom = Problems.Radial(64, 8);
        Recovery<double> bounded = new AnalysisL1 { Weight = 0 }.Solve(phantom.Problem with { Bounds = new(0, 1) });

        Assert.All(bounded.Estimate.Values.ToArray(), value => Assert.InRange(value, 0, 1));
        AssertClose(phantom.Truth, bounded.Estimate, 0.9 * phantom.ErrorOf(new AnalysisL1 { Weight = 0 }));
    }

    [Fact]
    public void BoundsThatContradictTheDataAreNamed()
    {
        Recovery<double> result =
            new AnalysisL1 { Weight = 0 }.Solve(Problems.Easy["Fourier, real"]().Problem with { Bounds = new(5, 6) });
        Assert.False(result.Converged);
        Assert.Contains(result.Warnings, warning => warning.Contains("bounds", StringComparison.Ordinal));
    }

    [Fact]
    public void SaysWhenTheIterationsRunOut()
    {
        Recovery<double> result =
            new AnalysisL1 { Weight = 0.01, MaxIterations = 3 }.Solve(Problems.Easy["Fourier, real"]().Problem);
        Assert.Equal((StopReason.IterationLimit, false, 3), (result.StopReason, result.Converged, result.Iterations));
        Assert.Equal("Not converged after 3 iterations.", Assert.Single(result.Warnings));
    }
}
