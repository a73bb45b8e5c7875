using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using Cosparse.Tasks;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

/// <summary>What the automatic solver and cross-validation make of noise.</summary>
public sealed class NoisyDataTests
{
    private static readonly AutomaticSolver Auto = new();

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.05)]
    public void L1sWeightIsWithinHalfADecibelOfTheBestAndReweightingFarBeyond(double noise)
    {
        Case scan = Problems.Radial(64, 24);
        Problem<double> noisy = scan.With(scan.Data.PlusNoise(noise));
        double PsnrOf(Solver solver) => new Quality(solver.Solve(noisy).Estimate, scan.Truth).Psnr;

        double best = Enumerable.Range(-8, 9).Max(
            step => PsnrOf(new AnalysisL1 { Weight = noise * Math.Pow(2, step / 2.0) }));

        Assert.InRange(PsnrOf(new AnalysisL1()), best - 0.5, best + 0.5);
        Assert.InRange(PsnrOf(Auto), best + 6, double.MaxValue);
    }

    [Theory]
    [InlineData(14)]
    [InlineData(24)]
    public void FaintNoiseIsFittedOnTheCosupportFarBetterThanByL1(int lines)
    {
        const double Noise = 1e-3;
        Case scan = Problems.Radial(64, lines);
        Problem<double> noisy = scan.With(scan.Data.PlusNoise(Noise));

        Recovery<double> result = Auto.Solve(noisy);

        AssertClose(scan.Truth, result.Estimate, RelativeError(new AnalysisL1().Solve(noisy).Estimate, scan.Truth) / 3);
        Assert.Equal((StopReason.Converged, scan.Cosparsity), (result.StopReason, result.Cosupport.Count));
        Assert.Equal(Noise, result.Parameters["noise"], 0.1 * Noise);
    }

    [Theory]
    [InlineData("dense")]
    [InlineData("dense, complex")]
    [InlineData("Fourier, real")]
    [InlineData("Fourier, sparse signal")]
    public void TellingTheTrueNoiseNeverCosts(string problem)
    {
        Case easy = Problems.Easy[problem]();
        foreach (double share in new[] { 1e-4, 1e-2, 0.1 })
        {
            double noise = share * Vectors<double>.Norm(easy.Data.Values) / Math.Sqrt(easy.Data.Values.Length);
            Problem<double> noisy = easy.With(easy.Data.PlusNoise(noise));

            double untold = RelativeError(Auto.Solve(noisy).Estimate, easy.Truth);

            AssertClose(easy.Truth, Auto.Solve(noisy with { Noise = noise }).Estimate, 1.01 * untold);
        }
    }

    [Fact]
    public void APictureThatIsOnlyCompressibleSoonGetsL1sAnswer()
    {
        Case textured = Problems.Fourier(Waves(48).PlusNoise(0.05));

        Recovery<double> result = Auto.Solve(textured.Problem);

        Assert.Equal(["nonconvex", "l1", "reweighted"], result.Tried.Distinct());
        Assert.InRange(result.Tried.Count, 3, 5);
        Assert.Equal("l1", result.Solver);
    }

    [Theory]
    [InlineData(4, 0.3)]
    [InlineData(1, 0.3)]
    [InlineData(1, 2)]
    public void NoiseIsFoundUnderUndecimatedWavelets(int order, double noise)
    {
        NdArray<double> truth = Waves(64);
        var problem = new Problem<double>(
            LinearOperator.Identity<double>(truth.Shape),
            Wavelets.Undecimated<double>(truth.Shape, order),
            truth.PlusNoise(noise));
        double least = Enumerable.Range(-4, 6).Min(step =>
            RelativeError(new AnalysisL1 { Weight = noise * Math.Pow(2, step / 2.0) }.Solve(problem).Estimate, truth));

        Recovery<double> result = new AnalysisL1().Solve(problem);

        AssertClose(truth, result.Estimate, 1.2 * least);
        Assert.InRange(least, 0, 0.7 * RelativeError(truth.PlusNoise(noise), truth));
    }

    [Fact]
    public void AGuessFromTooFewMeasurementsIsNeverGivenInSilence()
    {
        foreach (int seed in Enumerable.Range(0, 8))
        {
            Case scarce = Case.Of(
                LinearOperator.Matrix<double>(Gaussian(seed, new(14, 40))),
                LinearOperator.Identity<double>(new(40)),
                Gaussian(100 + seed, new(40)).Map(value => Math.Abs(value) > 0.7 ? value : 0));

            Assert.NotEmpty(Auto.Solve(scarce.Problem).Warnings);
        }
    }

    [Fact]
    public void EntriesThatAreHardlyMeasuredDoNotPassForNoiseInSilence()
    {
        NdArray<double> fading = new StructuredMatrices(new(1), 24, 64).Draw("fading columns");
        Case faint = Problems.Of(fading, Problems.Steps(64, 9));

        Recovery<double> result = Auto.Solve(faint.Problem);

        Assert.InRange(RelativeError(result.Estimate, faint.Truth), 0.1, 10);
        Assert.Contains("No exactly cosparse signal", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void AGivenLevelKeepsTextureThatCrossValidationTakesForNoise()
    {
        NdArray<double> truth = Problems.Blocks(new(40, 40)).PlusNoise(0.2, seed: 5), noisy = truth.PlusNoise(0.005);

        Recovery<double> result = Auto.Solve(Denoising(noisy) with { Noise = 0.005 });

        AssertClose(truth, result.Estimate, 1.5 * RelativeError(noisy, truth));
        Assert.Contains("detail", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void LowCountsAreNoExactSignal()
    {
        var random = new SeededRandom(1);
        NdArray<double> counts = new NdArray<double>(new(64, 64)).Map(_ => random.NextDouble() < 0.02 ? 1 : 0);

        Recovery<double> told = Auto.Solve(Denoising(counts) with { Noise = 0.145 });

        AssertClose(counts.Map(_ => 0.02), told.Estimate, 0.5);
        Assert.False(told.IsVerified || Auto.Solve(Denoising(counts)).IsVerified);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("l1")]
    [InlineData("gap")]
    public void SurplusEquationsThatHoldShowThatThereIsNoNoise(string solver) => Assert.InRange(
        Problems.Of(Gaussian(1, new(60, 20)), Gaussian(2, new(20))).ErrorOf(EverySolverTests.Solvers[solver](0)),
        0,
        1e-12);

    [Fact]
    public void ASignalWithNoZerosGetsItsLeastSquaresFitFromManyMeasurements()
    {
        Case tall = Problems.Of(Gaussian(1, new(200, 100)), Gaussian(2, new(100)));
        NdArray<double> noisy = tall.Data.PlusNoise(0.01);
        var plain = tall.Problem.Measurement.ToOracle().QR().Solve(noisy.Reshape(new(200, 1)).ToOracle());

        Recovery<double> result = Auto.Solve(tall.With(noisy) with { Noise = 0.01 });

        AssertClose(plain.ToNdArray(), result.Estimate, 3e-4);
        Assert.True(result.Converged);
    }

    [Fact]
    public void AGivenLevelOverrulesCrossValidationUnderCorrelatedNoise()
    {
        // A moving sum of six white samples, which its neighbours predict well.
        double[] white = new SeededRandom(1).Gaussian<double>(1505);
        NdArray<double> truth = Problems.Steps(1500, 4), noisy = truth.Times(1);
        Vectors<double>.AddScaled(
            0.2 / Math.Sqrt(6), [.. Enumerable.Range(0, 1500).Select(i => white[i..(i + 6)].Sum())], noisy.Values);

        Recovery<double> result = Auto.Solve(Denoising(noisy) with { Noise = 0.2 });

        AssertClose(truth, result.Estimate, RelativeError(noisy, truth) / 2);
        Assert.Contains("correlated", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    private static Problem<double> Denoising(NdArray<double> data) =>
        new(LinearOperator.Identity<double>(data.Shape), FiniteDifferences.Of<double>(data.Shape), data);

    private static NdArray<double> Waves(int side) =>
        new(new(side, side), Grid.Sum(new(side, side), (axis, i) => Math.Sin(i / (4.0 + axis))));
}
