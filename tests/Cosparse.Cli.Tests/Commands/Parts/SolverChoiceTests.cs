using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Tests;
using Cosparse.Theory;

namespace Cosparse.Cli.Tests;

public sealed class SolverChoiceTests : MatrixToolTest
{
    private static readonly string[] ToldTheCosparsity = ["acosamp", "asp", "racosamp", "rasp", "aiht", "ahtp"];

    private static readonly string[] Names =
        ["auto", "gap", "l1", .. ToldTheCosparsity, "icde-l1", "icde-l2", "grampa", "reweighted"];

    // They seek no exact answer. CombinationTests has them.
    private static readonly string[] General = ["fista", "admm", "primal-dual", "lbfgs"];

    public SolverChoiceTests() => Measure(Signals.Gaussian(30, 40), Signals.Steps);

    public static TheoryData<string> Solvers => [.. Names];

    public static TheoryData<string> Pursuits => [.. ToldTheCosparsity];

    [Fact]
    public void TheseTestsKnowEverySolver() =>
        AssertRefused("--solver none", $"one of {string.Join(", ", [.. Names, .. General])}, not", "none");

    [Theory]
    [MemberData(nameof(Solvers))]
    public void EverySolverRecoversAnEasyProblem(string name)
    {
        // Under a tight frame, unlike under differences, thresholding is close to the projection that pursuits need.
        LinearOperator<double> frame = TightFrame.Random<double>(44, 40, seed: 1);
        NdArray<double> truth =
            CosparseModel.Draw(frame, cosparsity: 38, seed: 1, TestContext.Current.CancellationToken).Signal;
        NdArray<double>[] columns =
            [.. Enumerable.Range(0, 40).Select(j => frame.Apply(Signals.Of(new(40), i => i == j ? 1 : 0)))];
        Save("omega.npy", Signals.Of(new(44, 40), i => columns[i % 40].Values[i / 40]));
        Measure(Signals.Gaussian(36, 40), truth);

        string told = ToldTheCosparsity.Contains(name) ? "--cosparsity 38" : "";
        JsonElement report = Solve($"--analysis ./omega.npy --solver {name} {told}");

        AssertClose(truth, Estimate, 1e-6);
        Assert.Equal(name == "auto" ? "gap" : name, report.GetProperty("solver").GetString());
        Assert.True(report.GetProperty("converged").GetBoolean());
        Assert.True(report.GetProperty("verified").GetBoolean());
        Assert.Equal(report.GetProperty("solver").GetString(), report.GetProperty("tried")[0].GetString());
        Assert.Empty(report.GetProperty("warnings").EnumerateArray());
    }

    [Theory]
    [InlineData("")]
    [InlineData("--loss magnitude")]
    public void ATimeLimitThatRunsOutStillGivesAnEstimate(string loss)
    {
        Measure(Signals.Gaussian(30, 40), Signals.Steps, exact => Signals.Map(exact, Math.Abs));

        JsonElement report = Solve($"--time-limit 1e-9 {loss}");

        Assert.False(report.GetProperty("converged").GetBoolean() || report.GetProperty("verified").GetBoolean());
        Assert.Contains("time limit ran out", report.GetProperty("warnings")[0].GetString(), StringComparison.Ordinal);
        Assert.All(Estimate.Values.ToArray(), value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void AValueThatMarksMissingDataIsLeftOut()
    {
        Measure(Signals.Gaussian(30, 40), Signals.Steps, exact =>
        {
            NdArray<double> marked = exact.ConvertTo<double>();
            marked.Values[3] = -3.4e38;
            return marked;
        });

        JsonElement report = Solve("");

        Assert.StartsWith("Verified", report.GetProperty("verdict").GetString(), StringComparison.Ordinal);
        Assert.Contains("marks missing data", report.GetProperty("warnings")[0].GetString(), StringComparison.Ordinal);
        Assert.Equal(Signals.Steps.Values.ToArray(), Estimate.Values.ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void AVastTimeLimitIsNone() => Assert.InRange(ErrorOf("--time-limit 1e300", Signals.Steps), 0, 1e-6);

    [Theory]
    [MemberData(nameof(Pursuits))]
    public void EveryPursuitFindsStepsWithTheOptimalSelection(string name) =>
        Assert.InRange(ErrorOf($"--solver {name} --cosparsity 37 --optimal-selection", Signals.Steps), 0, 1e-6);

    [Theory]
    [InlineData("--penalty l1", 0, 1)]
    [InlineData("--penalty l2", 0, 2)]
    [InlineData("--penalty l1", 0.05, 1)]
    [InlineData("--penalty l2", 0.05, 2)]
    [InlineData("", 0, 2)]
    [InlineData("", 0.05, 1)]
    public void ReweightingTakesEitherPenaltyAndChoosesByTheNoise(string option, double noise, int norm)
    {
        Measure(Signals.Gaussian(20, 40), Signals.Steps, exact => Signals.Noisy(exact, noise));

        Assert.Equal(norm, ParameterOf(Solve($"--solver reweighted {option} --noise {noise}"), "norm"));
        AssertClose(Signals.Steps, Estimate, 1e-6 + noise);
    }

    [Fact]
    public void IcdeSolvesItsAuthorsProblemWhereL1Fails()
    {
        File.Copy(PublicData.PathOf("dense/icde-demo.mat"), Folder["p.mat"]);
        Save("y.npy", ArrayFile.Read(Folder["p.mat:y"]));
        Save("m.npy", ArrayFile.Read(Folder["p.mat:M"]));
        double ErrorBy(string solver) =>
            ErrorOf($"--analysis ./p.mat:Omega --solver {solver}", ArrayFile.Read(Folder["p.mat:x0"]));

        Assert.InRange(ErrorBy("icde-l1"), 0, 1e-6);
        Assert.InRange(ErrorBy("l1 --noise 0"), 0.01, 1);
    }

    [Theory]
    [MemberData(nameof(Pursuits))]
    public void AMissingCosparsityIsRefused(string name) =>
        AssertRefused($"--solver {name}", $"{name} needs --cosparsity L", "gap, icde-l1 and l1 do without it");

    [Theory]
    [MemberData(nameof(Pursuits))]
    [InlineData("gap")]
    public void ACosparsityAboveTheNumberOfRowsIsRefused(string name) =>
        AssertRefused($"--solver {name} --cosparsity 40", "cosparsity.* 40", "39");

    [Theory]
    [MemberData(nameof(Pursuits))]
    [InlineData("gap")]
    public void ACosparsityThatNoSignalHasIsRefused(string name)
    {
        Save("omega.npy", Signals.Gaussian(48, 40));
        AssertRefused(
            $"--analysis ./omega.npy --solver {name} --cosparsity 44",
            "No signal but zero has a cosparsity of 44",
            "from 11 to 39 would do");
    }

    [Theory]
    [InlineData("--solver asp --cosparsity -1", "--cosparsity needs a whole number", "from 0")]
    [InlineData("--solver reweighted --penalty l0", "--penalty needs one of", "l1, l2")]
    [InlineData("--time-limit 0", "--time-limit needs a number", "above 0")]
    [InlineData("--solver icde-l1 --beta 2", "β", "1")]
    public void ASettingOutOfRangeIsRefused(string options, string cause, string remedy) =>
        AssertRefused(options, cause, remedy);
}
