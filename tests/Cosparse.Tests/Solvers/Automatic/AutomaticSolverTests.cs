using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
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
        Assert.Contains(result.Warnings, warning => warning.Contains("too few", StringComparison.Ordinal));
        Assert.Equal(result.Estimate.Values, again.Estimate.Values);
    }

    [Theory]
    [MemberData(nameof(Problems.EasyNames), MemberType = typeof(Problems))]
    public void WithNoTimeAtAllItStillGivesAnEstimate(string problem)
    {
        Case easy = Problems.Easy[problem]();

        Recovery<double> result = (Auto with { TimeLimit = TimeSpan.Zero }).Solve(easy.Problem);

        Assert.Equal((StopReason.TimeLimit, false), (result.StopReason, result.Converged));
        Assert.Contains("time limit", Assert.Single(result.Warnings), StringComparison.Ordinal);
        Assert.Contains("time limit", result.Verdict, StringComparison.Ordinal);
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
    [InlineData("entry", 1e4)]
    [InlineData("entry", 1e5)]
    [InlineData("entry", 1e6)]
    [InlineData("entry", 1e7)]
    [InlineData("entry", 1e10)]
    [InlineData("step", 1e8)]
    [InlineData("offset", 1e11)]
    public void SmallStepsAreFoundBesideAHugePart(string part, double size)
    {
        NdArray<double> small = Problems.Steps(100, 5), truth = small.Times(1);
        foreach (ref double value in truth.Values[part switch { "entry" => 40..41, "step" => 40.., _ => .. }])
        {
            value += size;
        }

        Recovery<double> result = Auto.Solve(Problems.Of(Gaussian(1, new(50, 100)), truth).Problem);

        Assert.InRange(Vectors<double>.Distance(truth.Values, result.Estimate.Values), 0, (1e-14 * size) + 1e-9);
        Assert.True(result.IsVerified, result.Verdict);
    }

    [Theory]
    [InlineData(32, 128)]
    [InlineData(30, 128)]
    public void RecoversAWaveletSparsePictureAtAnySize(int height, int width)
    {
        LinearOperator<double> transform = Wavelets.Orthogonal<double>(new(height, width), order: 4);
        NdArray<double> truth =
            transform.ApplyAdjoint(Gaussian(1, transform.Range.Shape).Map(value => Math.Abs(value) > 2.2 ? value : 0));
        NdArray<double> mask = Gaussian(2, truth.Shape).Map(value => value > 0.5 ? 1 : 0);
        foreach (bool hasMean in new[] { true, false })
        {
            // Without frequency zero, the same picture on any background gives the same data.
            mask[height / 2, width / 2] = hasMean ? 1 : 0;
            Recovery<double> result = Auto.Solve(Case.Of(FourierSampling.Of<double>(mask), transform, truth).Problem);

            AssertClose(truth, result.Estimate, 1e-6);
            Assert.Equal(hasMean, result.IsVerified);
        }
    }
}
