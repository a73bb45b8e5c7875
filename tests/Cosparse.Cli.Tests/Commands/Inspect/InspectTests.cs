using System.Text.Json;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Cli.Tests;

public sealed class InspectTests : ToolTest
{
    public InspectTests()
    {
        Save("steps.npy", Signals.Steps);
        Save("box.npy", Signals.Box);
        Save("omega.npy", Signals.Gaussian(9, 6));
        Save("nan.npy", Signals.Of(new(40), i => i == 3 ? double.NaN : i));
        foreach (int rows in (int[])[8, 32])
        {
            Save($"m{rows}.npy", Signals.Gaussian(rows, 40));
            Save($"y{rows}.npy", Signals.Times(Signals.Gaussian(rows, 40), Signals.Steps));
        }
    }

    [Fact]
    public void AMatrixGivesItsOwnSize()
    {
        JsonElement report = Report("inspect --analysis ./omega.npy --cosparsity 4");
        Assert.Equal((9, 6), (report.GetProperty("rows").GetInt32(), report.GetProperty("columns").GetInt32()));
        Assert.Equal([6, 0, 2, 4], Exact(report, "rank", "nullity", "largestDimension", "measurementsForUniqueness"));
        Assert.True(report.GetProperty("generalPosition").GetBoolean());
    }

    [Fact]
    public void ANamedOperatorTakesAShape()
    {
        JsonElement report = Report("inspect --shape 6x5 --plot ./row.svg");
        Assert.Equal([29, 1, 0], Exact(report, "rank", "nullity", "lowerFrameBound"));
        Assert.Contains("row.svg", Folder.Contents.Select(Path.GetFileName));
    }

    [Fact]
    public void ASignalIsToldHowManyMeasurementsWouldDo()
    {
        Assert.Equal([3, 5], Exact(Report("inspect ./steps.npy"), "dimension", "measurementsForUniqueness"));
        Assert.Contains("5 real measurements would do", Run("inspect ./steps.npy --plot ./zeros.png").Output);
    }

    [Fact]
    public void ANoisySignalIsToldOfTheTolerance()
    {
        Save("noisy.npy", Signals.Noisy(Signals.Steps, 1e-3));
        Assert.Contains("raise --tolerance", Advice(Report("inspect ./noisy.npy")));
        Assert.Equal(37, Report("inspect ./noisy.npy --tolerance 0.01").GetProperty("cosparsity").GetInt32());
    }

    [Fact]
    public void ARecoveredAnswerIsCertified()
    {
        Recover("./y32.npy --matrix ./m32.npy");
        JsonElement report = Report("inspect ./x.npy --data ./y32.npy --matrix ./m32.npy --all");
        Assert.True(report.GetProperty("certified").GetBoolean());
        Assert.Equal("exact recovery condition", report.GetProperty("proof").GetString());
        Assert.InRange(report.GetProperty("selectionFactor").GetDouble(), Exact(report, "exactRecovery")[0], 1);
        Assert.True(report.GetProperty("signAware").GetProperty("holds").GetBoolean());
    }

    [Fact]
    public void AFailedRecoveryIsNotCertified()
    {
        NdArray answer = Recover("./y8.npy --matrix ./m8.npy --solver l1 --weight 0");
        Assert.True(new Tasks.Quality(answer, Signals.Steps).RelativeError > 0.01);
        JsonElement report = Report("inspect ./x.npy --data ./y8.npy --matrix ./m8.npy");
        Assert.True(report.GetProperty("fits").GetBoolean());
        Assert.False(report.GetProperty("certified").GetBoolean());
        Assert.Contains("take more measurements", Advice(report));
    }

    [Theory]
    [InlineData("", "give --noise")]
    [InlineData("--noise 1", "only data without noise")]
    [InlineData("--noise 1 --bounds 0:1", "outside --bounds")]
    public void NoisyDataAreNotCertified(string options, string advice)
    {
        Save("noisy.npy", Signals.Noisy(Signals.Times(Signals.Gaussian(32, 40), Signals.Steps), 0.1));
        JsonElement report = Report($"inspect ./steps.npy --data ./noisy.npy --matrix ./m32.npy {options}");
        Assert.False(report.GetProperty("certified").GetBoolean());
        Assert.Contains(advice, Advice(report));
    }

    [Fact]
    public void ASamplingPatternIsTestedBeforeThereAreData()
    {
        Save("phantom.npy", Phantom.SheppLogan(64));
        Save("mask.npy", SamplingMask.Radial(64, 24));
        JsonElement report = Report("inspect ./phantom.npy --fourier-mask ./mask.npy --real");
        Assert.Equal("null-space condition", report.GetProperty("proof").GetString());
        Assert.Equal(JsonValueKind.Null, report.GetProperty("uniqueAtCosparsity").ValueKind);
    }

    [Theory]
    [InlineData("", "--shape 64x64")]
    [InlineData("--shape 4x", "64x48")]
    [InlineData("--shape 1", "no rows")]
    [InlineData("--shape 8 --all", "--cosparsity L")]
    [InlineData("--shape 8 --cosparsity 8", "from 0 to 7 would do")]
    [InlineData("--analysis ./omega.npy --cosparsity 6", "at most 5 would do")]
    [InlineData("--analysis ./steps.npy", "steps.npy: A matrix needs rows and columns")]
    [InlineData("--data ./y8.npy --matrix ./m8.npy", "needs an answer X")]
    [InlineData("./nan.npy", "nan.npy: The signal holds NaN")]
    [InlineData("./nan.npy --matrix ./m8.npy", "nan.npy: The signal holds NaN")]
    [InlineData("./box.npy --matrix ./m8.npy", "box.npy: The signal is 15×21")]
    [InlineData("./steps.npy --cosparsity 3", "either X or --cosparsity")]
    [InlineData("./steps.npy --tolerance 2", "below 1")]
    [InlineData("./steps.npy --matrix ./m8.npy --tolerance 0.1", "X alone")]
    [InlineData("./steps.npy --data ./y32.npy --matrix ./m8.npy", "y32.npy: The measurements have the shape 32")]
    public void BadInputIsRefusedWithWhatWouldDo(string arguments, string cause)
    {
        Ending ending = Run($"inspect {arguments} --json");
        Assert.Equal((2, ""), (ending.Code, ending.Output));
        Assert.Contains(cause, ending.Error);
    }

    [Fact]
    public void AnInterruptionEndsTheRun() =>
        Assert.Equal(130, Run("inspect --shape 64x64", isInterrupted: true).Code);

    private static string Advice(JsonElement report) =>
        string.Join(' ', report.GetProperty("advice").EnumerateArray().Select(paragraph => paragraph.GetString()));

    private static double[] Exact(JsonElement report, params string[] names) => Array.ConvertAll(names, name =>
    {
        Assert.Equal("exact", report.GetProperty(name).GetProperty("certainty").GetString());
        return report.GetProperty(name).GetProperty("value").GetDouble();
    });
}
