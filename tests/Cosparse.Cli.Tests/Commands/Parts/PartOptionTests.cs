using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

/// <summary>An option of the parts changes the result, or else is refused or warned of.</summary>
public sealed class PartOptionTests : ToolTest
{
    [Theory]
    [InlineData("denoise", "--analysis diff --solver admm", "--anisotropic")]
    [InlineData("denoise", "--analysis diff", "--seed 1")]
    [InlineData("denoise", "--model steered", "--iterations 2")]
    [InlineData("denoise", "--analysis diff --model cascade", "--weight 20")]
    [InlineData("deblur", "--solver fista --model goal", "--exponent 0.8")]
    [InlineData("mri", "--analysis diff --solver fista", "--anisotropic")]
    [InlineData("mri", "--model steered", "--seed 1")]
    [InlineData("mri", "--model goal --solver lbfgs", "--weight 1")]
    [InlineData("ct", "--model steered", "--seed 1")]
    [InlineData("ct", "--model steered --solver fista", "--tolerance 0.1")]
    [InlineData("recover", "--solver primal-dual", "--anisotropic")]
    [InlineData("recover", "--solver fista --weight 50 --iterations 2", "--start ./truth.npy")]
    public void AnOptionChangesTheResult(string task, string parts, string option) =>
        AssertChanges(Prepare(task, "gaussian") + $" {parts}", option);

    [Theory]
    [InlineData("denoise")]
    [InlineData("ct")]
    [InlineData("recover")]
    public void TheGainChangesTheResult(string task) =>
        AssertChanges(Prepare(task, "poisson") + " --loss poisson --solver admm --model cascade", "--gain 8");

    [Theory]
    [InlineData("denoise", "--time-limit 1", "--time-limit was ignored")]
    [InlineData("ct", "--time-limit 1", "--time-limit was ignored")]
    [InlineData("mri", "--model cascade --time-limit 1", "--time-limit was ignored")]
    [InlineData("denoise", "--model cascade --anisotropic", "--anisotropic was ignored")]
    [InlineData("denoise", "--solver gap --weight 1", "gap ignores --weight")]
    [InlineData("denoise", "--solver admm --support ./truth.npy", "admm ignores --support")]
    [InlineData("denoise", "--solver l1 --weight 5 --sigma 10", "noise level was not used")]
    [InlineData("recover", "--solver gap --start ./truth.npy", "start was not used")]
    public void AnOptionThatIsNotUsedIsWarnedOf(string task, string options, string warning) =>
        Assert.Contains(warning, Report($"{Prepare(task, "gaussian")} {options}").GetProperty("warnings").ToString());

    [Theory]
    [InlineData("denoise")]
    [InlineData("ct")]
    public void ANoiseLevelThatWasNotGivenIsNotWarnedOf(string task) => Assert.DoesNotContain(
        "noise-ignored",
        Report($"{Prepare(task, "gaussian")} --solver l1 --weight 50").GetProperty("warningCodes").ToString());

    [Theory]
    [InlineData("denoise", "--model goal --cosparsity 3", "--cosparsity calls for gap. The solver gap cannot serve")]
    [InlineData("denoise", "--exponent 0.5 --solver l1", "l1 cannot serve the prior goal")]
    [InlineData("denoise", "--stride 2 --analysis diff", "--stride is a setting of goal")]
    [InlineData("deblur", "--offset 2", "needs a gain")]
    [InlineData("inpaint", "--analysis diff@2", "has no axis 2")]
    [InlineData("mri", "--analysis diff@2", "has no axis 2")]
    [InlineData("ct", "--analysis diff@2", "has no axis 2")]
    [InlineData("upscale", "--analysis diff=-1", "a weight of zero or more")]
    [InlineData("ct", "--model cascade --weight -1", "--weight needs a number")]
    [InlineData("ct", "--solver tv --model cascade", "tv takes no --model")]
    [InlineData("ct", "--solver tv --cosparsity 3", "tv takes no --cosparsity")]
    [InlineData("ct", "--solver fbp --loss poisson", "fbp takes no --loss poisson")]
    [InlineData("recover", "--model goal --variance ./v.npy", "only grampa serves --variance")]
    [InlineData("recover", "--solver gap --lower-bounds ./truth.npy", "gap cannot serve bounds for each entry")]
    public void AnOptionThatMakesNoSenseIsRefused(string task, string options, string cause) =>
        AssertRefused($"{Prepare(task, "gaussian")} {options}", cause);

    [Theory]
    [InlineData("phase -o ./p.csv --solver admm", "admm cannot serve a phase diagram")]
    [InlineData("inspect ./truth.npy --data ./y.npy --loss robust", "no loss but the Gaussian")]
    public void TheTheoryAndItsExperimentsRefuseTheGeneralParts(string line, string cause)
    {
        Prepare("denoise", "gaussian");
        AssertRefused(line, cause);
    }

    [Theory]
    [InlineData("denoise", "--model cascade --tolerance 1e-3", "admm+cascade")]
    [InlineData("denoise", "--model goal --tolerance 1e-3", "lbfgs+goal")]
    [InlineData("denoise", "--analysis diff --model cascade", "l1+cascade")]
    [InlineData("denoise", "--model steered --sigma 0", "steered")]
    [InlineData("denoise", "--solver primal-dual", "primal-dual")]
    public void TheMethodIsNamedByItsSolverAndPriors(string task, string options, string name) =>
        Assert.Equal(name, Report($"{Prepare(task, "gaussian")} {options}").GetProperty("solver").GetString());

    [Fact]
    public void UpscalingFindsEveryWildPixel() => Assert.Contains(
        "Left out 4 outliers.", Run($"{Prepare("upscale", "robust")} --loss robust --sigma 10").Error);

    [Fact]
    public void PlugAndPlayWithShrinkageAmplifiesNoNoise()
    {
        var task = new TinyTask("deblur", "gaussian");
        Report($"{Prepare("deblur", "gaussian")} --model shrinkage --solver admm");
        Assert.InRange(task.ErrorOf(ArrayFile.Read(Folder["x.npy"])), 0, task.ErrorOf(task.Baseline));
    }

    [Theory]
    [InlineData("denoise", "--model steered")]
    [InlineData("mri", "--axes slices,k,k")]
    [InlineData("ct", "--axes rows,views,bins --model steered")]
    [InlineData("recover", "--solver admm")]
    public void TheSummaryCountsTheOutliersOfAllPages(string task, string options)
    {
        string line = $"{Prepare(task, "robust")} --loss robust";
        int one = Report(line).GetProperty("parameters").GetProperty("outliers").GetInt32();
        NdArray<double> page = new TinyTask(task, "robust").Files["y.npy"].ConvertTo<double>();
        int count = page.Shape.Count;
        Save("y.npy", Signals.Of(
            new([5, .. page.Shape.Sizes]), i => page.Values[(i / (5 * count) * count) + (i % count)], page.IsComplex));

        Assert.InRange(one, 2, count / 10);
        Assert.Contains($"Left out {5 * one} outliers.", Run($"{line.Replace("--axes k,k", "")} {options}").Error);
    }

    /// <summary>Saves a task's files, and returns its line.</summary>
    private string Prepare(string task, string loss)
    {
        var tiny = new TinyTask(task, loss);
        foreach ((string name, NdArray array) in tiny.Files)
        {
            Save(name, array);
        }

        Save("truth.npy", tiny.Truth);
        return TinyTask.LineOf(task);
    }

    private void AssertChanges(string line, string option)
    {
        Report(line);
        byte[] without = BytesOf("x.npy");
        JsonElement report = Report($"{line} {option}");
        Assert.DoesNotContain("ignored", report.GetProperty("warningCodes").ToString());
        Assert.NotEqual(without, BytesOf("x.npy"));
    }

    private void AssertRefused(string line, string cause)
    {
        Ending ending = Run(line);
        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
    }
}
