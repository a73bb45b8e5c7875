using Cosparse.Numerics;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

/// <summary>A square M that is singular to the working precision, so that inverting any error ruins x.</summary>
public sealed class BlurTests
{
    private const int Length = 120;
    private const double Noise = 0.02;

    private static readonly Case Blurred = Problems.Of(
        new NdArray<double>(
            new(Length, Length),
            [.. Enumerable.Range(0, Length * Length).Select(
                i => Math.Exp(-Math.Pow((i / Length) - (i % Length), 2) / 18) / 7.5)]),
        Problems.Steps(Length, 5));

    public static MatrixTheoryData<string, int> WithNoise => new(["l1", "icde-l1", "reweighted"], [0, 1, 2, 3]);

    [Theory]
    [MemberData(nameof(WithNoise))]
    public void MeetingTheNoiseLevelDoesNotBlowTheNoiseUp(string solver, int seed)
    {
        NdArray<double> noisy = Blurred.Data.ConvertTo<double>();
        Vectors<double>.AddScaled(Noise, Gaussian(seed, noisy.Shape).Values, noisy.Values);

        Recovery<double> result = EverySolverTests.Solvers[solver](0).Solve(Blurred.With(noisy) with { Noise = Noise });

        Assert.InRange(RelativeError(result.Estimate, Blurred.Truth), 0, 0.3);
        Assert.InRange(result.Residual, 0, Noise * Math.Sqrt(Length));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("l1")]
    [InlineData("gap")]
    [InlineData("icde-l1")]
    [InlineData("reweighted")]
    public void ANoiseLevelThatIsTooLowIsNamedAndNeverAmplified(string solver)
    {
        Problem<double> problem = Blurred.With(Blurred.Data.PlusNoise(Noise)) with { Noise = 0.4 * Noise };

        Recovery<double> result = EverySolverTests.Solvers[solver](0).Solve(problem);

        Assert.InRange(RelativeError(result.Estimate, Blurred.Truth), 0, 0.3);
        Assert.Equal(solver == "auto" ? StopReason.Converged : StopReason.Diverged, result.StopReason);
        Assert.Contains(result.Warnings, warning => warning.Contains("too low", StringComparison.Ordinal));
        Assert.Equal(Noise, result.Parameters["noise"], 0.2 * Noise);
    }

    [Theory]
    [InlineData(0.3, "noise-amplified")]
    [InlineData(2, "diverged")]
    public void AWarningOfAmplifiedNoiseKeepsTheSolversOwn(double ripple, string code)
    {
        var work = new Workspace<double>(Blurred.With(Blurred.Data.PlusNoise(Noise)), 0, null, default);
        double[] x = [.. Blurred.Truth.Values.ToArray().Select((value, i) => value + (i % 2 == 0 ? ripple : -ripple))];
        Vectors<double>.Scale(1 / work.Scale, x, x);
        var answer = new Answer<double>("gap", x, StopReason.Converged, 9) { Warning = new("own", "Mind.") };

        Assert.Equal(["own", code], answer.ToRecovery(work).Notices.Select(notice => notice.Code));
    }

    [Fact]
    public void ARoughSignalBehindExactDataIsNotTakenForAmplifiedNoise()
    {
        var narrow = new NdArray<double>(
            new(60, 60), [.. Enumerable.Range(0, 3600).Select(i => Math.Exp(-Math.Pow((i / 60) - (i % 60), 2) / 4))]);
        Case rough = Problems.Of(narrow, Gaussian(1, new(60)));

        Recovery<double> result = new AnalysisL1().Solve(rough.Problem with { Noise = 0 });

        AssertClose(rough.Truth, result.Estimate, 1e-9);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void NoLevelNearTheTrueOneRuinsTheEstimateInSilence()
    {
        Problem<double> noisy = Blurred.With(Blurred.Data.PlusNoise(Noise));
        foreach (double share in new[] { 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 1 })
        {
            Recovery<double> result = new AnalysisL1().Solve(noisy with { Noise = share * Noise });
            Assert.True(
                RelativeError(result.Estimate, Blurred.Truth) < 0.4 || result.Warnings.Count > 0, $"At {share}");
        }
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("gap")]
    public void TheRoundingOfSinglePrecisionDataIsNotInverted(string solver)
    {
        Recovery<double> result = EverySolverTests.Solvers[solver](0).Solve(
            Blurred.With(Blurred.Data.ConvertTo<float>()));

        AssertClose(Blurred.Truth, result.Estimate, 1e-4);
    }

    [Theory]
    [InlineData("asp")]
    [InlineData("acosamp")]
    [InlineData("ahtp")]
    public void APursuitThatEndsFarFromCleanDataHasNotConverged(string solver)
    {
        Recovery<double> result = EverySolverTests.Solvers[solver](Blurred.Cosparsity).Solve(Blurred.Problem);

        Assert.Equal(RelativeError(result.Estimate, Blurred.Truth) < 1e-6, result.Converged);
    }
}
