using System.Text.Json;
using Cosparse.Experiments;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

public sealed class ReproduceCheckpointTests : ToolTest
{
    private const string Inpaint = "reproduce hawe-inpaint --full --picture ./ramp.npy -o ./out";

    /// <summary>Its scores are made up, so that they show in the report only if they were read.</summary>
    private static readonly string Stored =
        File.ReadAllText(Path.Join(AppContext.BaseDirectory, "Fixtures", "reproduce-version1.checkpoint"));

    private static readonly NdArray<float> Ramp =
        new(new Shape(16, 16), [.. Enumerable.Range(0, 256).Select(value => (float)value)]);

    public ReproduceCheckpointTests()
    {
        Directory.CreateDirectory(Folder["out"]);
        Save("ramp.npy", Ramp);
    }

    private string Checkpoint => Folder["out/hawe-inpaint.checkpoint"];

    [Theory]
    [InlineData("")]
    [InlineData("0 1 7")]
    public void TheFirstVersionResumesAndIsThenRemoved(string tail)
    {
        double[] fresh = Values(Report(Inpaint));
        byte[] figure = BytesOf("out/hawe-inpaint.png");
        File.WriteAllText(Checkpoint, Stored + tail);

        double[] resumed = Values(Report(Inpaint));

        // The report goes from 20% missing up to 90%, and the jobs the other way.
        Assert.Equal([11.5, 12.5, .. fresh[2..6], 1.25, 2.25], resumed);
        Assert.Equal(figure, BytesOf("out/hawe-inpaint.png"));
        Assert.False(File.Exists(Checkpoint));

        static double[] Values(JsonElement report) =>
            [.. report.GetProperty("comparisons").EnumerateArray().Select(row => row.GetProperty("value").GetDouble())];
    }

    [Theory]
    [InlineData("--seed 0", "--seed 5", "other settings")]
    [InlineData("fingerprint ", "fingerprint 0", "other settings")]
    [InlineData("checkpoint 1", "checkpoint 2", "version 2")]
    [InlineData("reproduce", "phase", "not a checkpoint")]
    [InlineData("11.5", "many", "line 4")]
    [InlineData("0 3 ", "0 0 ", "line 4")]
    [InlineData("0 3 ", "0 4 ", "not this experiment's")]
    [InlineData(" 11.5", "", "not this experiment's")]
    public void AnyOtherFileIsRefusedAndKept(string part, string replacement, string cause)
    {
        string other = Stored.Replace(part, replacement);
        File.WriteAllText(Checkpoint, other);

        Ending ending = Run(Inpaint);

        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
        Assert.Equal(other, File.ReadAllText(Checkpoint));
    }

    [Fact]
    public void OnePhotographCannotResumeAnother()
    {
        void Open(int period) => ExperimentCheckpoint.Open(
            Checkpoint,
            new BorgerdingPicture(),
            new() { Photograph = new(Signals.Of(new(16, 16), i => i % period)) }).Dispose();

        Open(period: 16);
        Open(period: 16);
        Assert.Contains("other settings", Assert.Throws<InvalidDataException>(() => Open(period: 7)).Message);
    }

    [Fact]
    public void ASearchOfManySweepsResumesToTheSameCurve() => AssertResumes(context =>
        Transition.Search(context, new(30, 1.2, seed: 1), [Contender.Gap], grid: 5, repetitions: 20)[0].Y);

    [Fact]
    public void AStudyOfOperatorsResumesToTheSameTable() => AssertResumes(context =>
    {
        NdArray<float> noise = Signals.Gaussian(20, 20).ConvertTo<float>();
        var study = new HaweAtoms { Quick = new GoalLearner { MaxIterations = 3 } };
        return study.Run(context with { TestPictures = [new("ramp", Ramp)], Training = [noise] })
            .Data.Rows.SelectMany(row => row);
    });

    /// <summary>Gives a second run the first half of the first one's results.</summary>
    private static void AssertResumes<T>(Func<RunContext, IEnumerable<T>> run)
    {
        RunContext first = new(), second = new();
        List<(int Batch, int Job, double[] Result)> stored = [];
        first.Log.Store = (batch, job, result) => stored.Add((batch, job, result));
        T[] whole = [.. run(first)];
        int kept = stored.Count / 2, rerun = 0;
        Assert.All(stored[..kept], each => Assert.True(second.Log.TryRestore(each.Batch, each.Job, each.Result)));
        second.Log.Store = (_, _, _) => rerun++;

        Assert.Equal(whole, run(second));
        Assert.InRange(kept, 1, int.MaxValue);
        Assert.Equal(stored.Count - kept, rerun);
    }
}
