using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using static System.StringComparison;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class VerificationTests
{
    public static TheoryData<string> Kinds => [.. HardProblems.Kinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AWrongAnswerIsNeverVerified(string kind)
    {
        HardProblems.Outcome[] wrong =
            [.. Enumerable.Range(1, 15).Select(seed => HardProblems.Solve(kind, seed)).Where(each => !each.IsRight)];

        Assert.NotEmpty(wrong);
        Assert.DoesNotContain(wrong, outcome => outcome.Result.IsVerified);
    }

    [Fact]
    public void NoneOfThousandsOfWrongAnswersIsVerified()
    {
        // The automatic solver is left out for its time. It draws its answers, and their verdicts, from the others.
        string[] kinds = ["series", "series, complex", "picture", "wavelets"];
        ILookup<bool, bool> verified = Enumerable.Range(16, 1100)
            .Where(seed => seed % HardProblems.SolverCount != 0)
            .SelectMany(seed => kinds.Select(kind => HardProblems.Solve(kind, seed)))
            .ToLookup(outcome => outcome.IsRight, outcome => outcome.Result.IsVerified);

        Assert.InRange(verified[false].Count(), 2000, int.MaxValue);
        Assert.DoesNotContain(true, verified[false]);
        Assert.InRange(verified[true].Count(each => each), verified[true].Count() / 2, int.MaxValue);
    }

    [Theory]
    [InlineData(100_145)]
    [InlineData(100_182)]
    [InlineData(200_353)]
    [InlineData(202_109)]
    [InlineData(202_685)]
    [InlineData(203_273)]
    public void ARippleAboveTheMeasuredFrequenciesIsNotVerified(int seed)
    {
        HardProblems.Outcome outcome = HardProblems.Solve("long series, low frequencies", seed);
        Assert.Equal(outcome.IsRight, outcome.Result.IsVerified);
    }

    [Theory]
    [InlineData("series, blurred", 10_337, 8)]
    [InlineData("tomography", 1889, 16)]
    [InlineData("tomography", 1505, 32)]
    public void AWrongAnswerThatFitsToRoundingIsNotVerified(string kind, int seed, int side)
    {
        HardProblems.Outcome outcome = HardProblems.Solve(kind, seed, side);

        Assert.False(outcome.IsRight || outcome.Result.IsVerified);
        Assert.Contains(outcome.Result.Verdict, outcome.Result.Warnings);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(24)]
    [InlineData(36)]
    public void AnEntryThatNoMeasurementSeesIsNamed(int side)
    {
        NdArray<double> matrix = Gaussian(1, new(side * side / 3, side * side));
        NdArray<double> truth = Problems.Blocks(new(side, side));
        Assert.True(Solve(matrix, truth).IsVerified);

        SetColumn(matrix, (2 * side) + 14, _ => 0);
        truth[2, 14] = 5;

        Assert.Contains("a change in entry (2, 14)", Assert.Single(Solve(matrix, truth).Warnings), Ordinal);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(36)]
    public void TwoEntriesThatPassForEachOtherAreNamed(int side)
    {
        NdArray<double> matrix = Gaussian(1, new(side * side / 3, side * side));
        SetColumn(matrix, 3, row => -2 * matrix[row, side + 1]);

        string verdict = Solve(matrix, Problems.Blocks(new(side, side))).Verdict;

        Assert.All(["between", "entry (0, 3)", "entry (1, 1)"], part => Assert.Contains(part, verdict, Ordinal));
    }

    [Fact]
    public void AHalfPlaneWhoseHadamardRowWasNotMeasuredIsNotMissedInSilence()
    {
        // Row 16 of the Hadamard matrix is +1 on the left half of a 32×32 picture, and −1 on the right.
        int[] rows = [0, .. new SeededRandom(1).Permutation(1024).Where(row => row is not (0 or 16)).Take(500)];
        var matrix = new NdArray<double>(new(rows.Length, 1024), [.. rows.SelectMany(row => Enumerable.Range(0, 1024)
            .Select(i => 1.0 - (2 * (int.PopCount(row & i) % 2))))]);
        var truth = new NdArray<double>(new(32, 32), [.. Enumerable.Range(0, 1024).Select(i => i % 32 < 16 ? 0.0 : 1)]);

        Recovery<double> result = Solve(matrix, truth);

        AssertClose(truth.Map(_ => 0.5), result.Estimate, 1e-9);
        Assert.Contains("do not show", Assert.Single(result.Warnings), Ordinal);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void BarsWhoseHarmonicsWereNotSampledAreNotMissedInSilence(int periods)
    {
        NdArray<double> boxes = Problems.Blocks(new(64, 64)), truth = boxes.Times(1);
        NdArray<bool> mask = SamplingMask.VariableDensity(truth.Shape, 2, centerSize: 20);
        for (int i = 0; i < truth.Shape.Count; i++)
        {
            truth.Values[i] += i * periods / 32 % 2;
            mask.Values[i] &= i / 64 != 32 || Math.Abs((i % 64) - 32) % (2 * periods) != periods;
        }

        Recovery<double> result = new AutomaticSolver().Solve(
            Case.Of(FourierSampling.Of<double>(mask), FiniteDifferences.Of<double>(truth.Shape), truth).Problem);

        AssertClose(boxes.Map(value => value + 0.5), result.Estimate, 1e-9);
        Assert.Contains($"{periods} evenly spaced bars along axis 1", Assert.Single(result.Warnings), Ordinal);
    }

    [Fact]
    public void AFaintPixelOnABrightBackgroundIsFoundInSinglePrecisionData()
    {
        NdArray<double> truth = Problems.Blocks(new(128, 128)).Map(value => 1000 + (200 * value));
        truth[5, 9] += 0.1;
        Case scan = Problems.Fourier(truth);

        Recovery<double> result = new AutomaticSolver().Solve(scan.With(scan.Data.ConvertTo<float>()));

        Assert.Equal(truth[5, 9], result.Estimate[5, 9], 1e-3);
    }

    [Fact]
    public void ThreeDependentColumnsAreFoundAmongRandomOnes()
    {
        NdArray<double> matrix = Gaussian(1, new(14, 20)), truth = Vector([.. new double[19], 1.3]);
        SetColumn(matrix, 2, row => matrix[row, 7] - (0.4 * matrix[row, 11]));
        Case spikes = Case.Of(LinearOperator.Matrix<double>(matrix), LinearOperator.Identity<double>(new(20)), truth);

        Assert.Contains("has 3 free values", new AutomaticSolver().Solve(spikes.Problem).Verdict, Ordinal);
    }

    [Theory]
    [InlineData("gap")]
    [InlineData("l1")]
    [InlineData("reweighted")]
    public void StepsThatHideBesideAHugeEntryAreSuspected(string solver)
    {
        NdArray<double> truth = Problems.Steps(100, 5);
        truth[40] = 1e9;

        Recovery<double> result =
            EverySolverTests.Solvers[solver](0).Solve(Problems.Of(Gaussian(1, new(50, 100)), truth).Problem);

        Assert.False(result.IsVerified);
        Assert.Contains("smaller than the largest", Assert.Single(result.Warnings), Ordinal);
    }

    [Theory]
    [InlineData(1e18)]
    [InlineData(-3.4e38)]
    public void NoiseIsNotTakenForTheRoundingOfOneHugeMeasurement(double huge)
    {
        NdArray<double> picture = Gaussian(1, new(24, 24)).Map(value => 100 + (15 * value));
        picture[5, 5] = huge;
        var problem = new Problem<double>(
            LinearOperator.Identity<double>(picture.Shape), FiniteDifferences.Of<double>(picture.Shape), picture);

        Assert.False(new AutomaticSolver().Solve(problem).IsVerified);
    }

    [Fact]
    public void SinglePrecisionDataAreKnownForSuchInADoubleArray()
    {
        Case easy = Problems.Easy["dense"]();
        NdArray<double> widened = easy.Data.ConvertTo<float>().ConvertTo<double>();
        Assert.True(new AutomaticSolver().Solve(easy.With(widened)).IsVerified);
    }

    [Fact]
    public void ManyZerosAreNoProofWhereRowsDependOnEachOther()
    {
        Case scarce = Problems.Of(Gaussian(1, new(40, 256)), Phantom.SheppLogan(16));

        Recovery<double> result = new AnalysisL1 { IsIsotropic = false }.Solve(scarce.Problem with { Noise = 0 });

        Assert.InRange(result.Cosupport.Count, 256 - 40 + 20, 480);
        Assert.InRange(RelativeError(result.Estimate, scarce.Truth), 0.3, 2);
        Assert.False(result.IsVerified);
    }

    [Fact]
    public void AJumpInsideAGapIsNotVerified()
    {
        // The jump at 100 could lie anywhere from 95 to 105.
        LinearOperator<double> mask = LinearOperator.Mask<double>(
            Vector([.. Enumerable.Range(0, 200).Select(i => i is >= 95 and < 105 ? 0.0 : 1)]));
        Case gap = Case.Of(mask, FiniteDifferences.Of<double>(new(200)), Problems.Steps(200, 1));

        Assert.False(new AutomaticSolver().Solve(gap.Problem).IsVerified);
    }

    private static Recovery<double> Solve(NdArray<double> matrix, NdArray<double> truth) =>
        new AutomaticSolver().Solve(Problems.Of(matrix, truth).Problem);

    private static void SetColumn(NdArray<double> matrix, int column, Func<int, double> entry)
    {
        for (int row = 0; row < matrix.Shape[0]; row++)
        {
            matrix[row, column] = entry(row);
        }
    }
}
