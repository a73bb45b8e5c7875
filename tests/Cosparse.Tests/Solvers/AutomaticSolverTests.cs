using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using Cosparse.Tasks;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class AutomaticSolverTests
{
    private static readonly AutomaticSolver Auto = new();

    [Theory]
    [InlineData("dense", "gap")]
    [InlineData("Fourier, real", "nonconvex")]
    public void AnEasyProblemTakesOneTry(string problem, string solver)
    {
        Recovery<double> result = Auto.Solve(Problems.Easy[problem]().Problem);

        Assert.True(result.IsVerified);
        Assert.Equal([solver], result.Tried);
    }

    [Fact]
    public void RecoversThePhantomFromLinesTooFewForGapAndReweighting()
    {
        Case scan = Problems.Radial(64, 8);

        Recovery<double> result = Auto.Solve(scan.Problem with { Bounds = new(0, 1) });

        AssertClose(scan.Truth, result.Estimate, 1e-6);
        Assert.True(result.IsVerified);
        Assert.Equal(result.Solver, result.Tried[^1]);
        Assert.InRange(scan.ErrorOf(new GreedyAnalysisPursuit()), 0.1, 1);
        Assert.InRange(scan.ErrorOf(new ReweightedAnalysis()), 0.1, 1);
    }

    [Fact]
    public void RecoversDenseProblemsThatGapCannot()
    {
        Case[] hard = [.. Enumerable.Range(0, 10).Select(seed => Problems.Dense(seed, 80, 96, 40, cosparsity: 61))];

        Assert.InRange(hard.Count(each => each.ErrorOf(new GreedyAnalysisPursuit()) < 1e-6), 0, 3);
        Assert.InRange(hard.Count(each => each.ErrorOf(Auto) < 1e-6), 7, 10);
    }

    [Fact]
    public void AFailedSearchEndsWithL1AndIsRepeatable()
    {
        Problem<double> hopeless = Problems.Dense(1, d: 40, p: 60, m: 14, cosparsity: 27).Problem;

        Recovery<double> result = Auto.Solve(hopeless), again = Auto.Solve(hopeless);

        Assert.False(result.IsVerified);
        Assert.Equal(
            ["gap", "nonconvex", "reweighted", "sampler", "grampa", "icde-l1", "l1"], result.Tried.Distinct());
        Assert.Equal(result.Estimate.Values, again.Estimate.Values);
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.05)]
    public void NoisyDataSoonGetAWeightWithinHalfADecibelOfTheBest(double noise)
    {
        Case scan = Problems.Radial(64, 24);
        Problem<double> noisy = scan.With(scan.Data.PlusNoise(noise));
        double PsnrOf(Recovery<double> result) => new Quality(result.Estimate, scan.Truth).Psnr;

        Recovery<double> chosen = Auto.Solve(noisy);
        double best = Enumerable.Range(-8, 9).Max(
            step => PsnrOf(new AnalysisL1 { Weight = noise * Math.Pow(2, step / 2.0) }.Solve(noisy)));

        Assert.InRange(PsnrOf(chosen), best - 0.5, best + 0.5);
        Assert.Equal(("l1", false), (chosen.Solver, chosen.IsVerified));
        Assert.InRange(chosen.Tried.Count, 1, 3);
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

    [Fact]
    public void APictureThatIsOnlyCompressibleSoonGoesToL1()
    {
        var shape = new Shape(48, 48);
        double[] waves = Grid.Sum(shape, (axis, i) => Math.Sin(i / (4.0 + axis)));
        Case textured = Problems.Fourier(new NdArray<double>(shape, waves).PlusNoise(0.05));

        IReadOnlyList<string> tried = Auto.Solve(textured.Problem).Tried;

        Assert.Equal(["nonconvex", "l1"], tried.Distinct());
        Assert.InRange(tried.Count, 2, 4);
    }

    [Fact]
    public void AGivenNoiseLevelNeedsNoSearch()
    {
        Case easy = Problems.Easy["dense"]();
        Assert.Equal(["l1"], Auto.Solve(easy.With(easy.Data.PlusNoise(0.1)) with { Noise = 0.1 }).Tried);
    }

    [Theory]
    [MemberData(nameof(Problems.EasyNames), MemberType = typeof(Problems))]
    public void WithNoTimeAtAllItStillGivesAnEstimate(string problem)
    {
        Case easy = Problems.Easy[problem]();

        Recovery<double> result = (Auto with { TimeLimit = TimeSpan.Zero }).Solve(easy.Problem);

        Assert.Equal((StopReason.TimeLimit, false), (result.StopReason, result.Converged));
        Assert.Contains("time limit", Assert.Single(result.Warnings), StringComparison.Ordinal);
        Assert.InRange(result.Residual, 0, 0.9 * Vectors<double>.Norm(easy.Data.Values));
    }

    [Fact]
    public void ATimeLimitThatIsNotReachedChangesNothing()
    {
        Problem<double> problem = Problems.Easy["Fourier, real"]().Problem;
        Assert.All([TimeSpan.FromDays(1), TimeSpan.MaxValue], limit => Assert.Equal(
            Auto.Solve(problem).Estimate.Values, (Auto with { TimeLimit = limit }).Solve(problem).Estimate.Values));
    }

    [Fact]
    public void CancellingIsNotTakenForTheTimeLimit() => Assert.Throws<OperationCanceledException>(() =>
        (Auto with { TimeLimit = TimeSpan.Zero }).Solve(Problems.Easy["dense"]().Problem, null, new(canceled: true)));

    [Fact]
    public void ANegativeTimeLimitIsRefused() =>
        Assert.Throws<InvalidInputException>(() => Auto with { TimeLimit = TimeSpan.FromSeconds(-1) });

    [Theory]
    [InlineData(1e3)]
    [InlineData(-1e5)]
    [InlineData(1e7)]
    public void ALargeOffsetDoesNotHideTheContrast(double offset)
    {
        NdArray<double> boxes = Problems.Blocks(new(31, 36)), steps = Problems.Steps(50, 3);
        Case[] raised =
        [
            Problems.Fourier(boxes.Map(value => value + offset)),
            Problems.Of(Gaussian(1, new(25, 50)), steps.Map(value => value + offset)),
        ];
        foreach ((Case each, NdArray<double> contrast) in raised.Zip([boxes, steps]))
        {
            Recovery<double> result = Auto.Solve(each.Problem);
            AssertClose(contrast, result.Estimate.Map(value => value - offset), 1e-5);
            Assert.True(result.IsVerified);
        }
    }

    [Theory]
    [InlineData(32, 128)]
    [InlineData(30, 128)]
    public void RecoversAWaveletSparsePictureAtAnySize(int height, int width)
    {
        LinearOperator<double> transform = Wavelets.Orthogonal<double>(new(height, width), order: 4);
        NdArray<double> truth =
            transform.ApplyAdjoint(Gaussian(1, transform.Range.Shape).Map(value => Math.Abs(value) > 2.2 ? value : 0));
        LinearOperator<double> sampling =
            FourierSampling.Of<double>(Gaussian(2, truth.Shape).Map(value => value > 0.5 ? 1 : 0));

        Recovery<double> result = Auto.Solve(Case.Of(sampling, transform, truth).Problem);

        AssertClose(truth, result.Estimate, 1e-6);
        Assert.True(result.IsVerified);
    }
}
