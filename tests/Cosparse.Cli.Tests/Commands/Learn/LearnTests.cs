using System.Text.Json;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

public sealed class LearnTests : ToolTest
{
    private const string Learn = "learn ./in -o ./m.npz --patch-size 3 --patches 1000 --iterations 30";

    public LearnTests()
    {
        Directory.CreateDirectory(Folder["in/more"]);
        Save("in/a.png", Pattern<byte>(new Shape(30, 40), 1));
        Save("in/more/b.png", Pattern<ushort>(new Shape(20, 30, 3), 200));
    }

    [Fact]
    public void TheCommandLearnsWhatTheLibraryDoesAndReportsOnIt()
    {
        JsonElement report = Report($"{Learn} --seed 4 --atoms 12 --kappa 900 --mu 0.5 --start dct --plot ./a.svg");
        var learner = new GoalLearner
        {
            PatchSize = 3,
            PatchCount = 1000,
            MaxIterations = 30,
            Seed = 4,
            AtomCount = 12,
            RankWeight = 900,
            CoherenceWeight = 0.5,
            StartsFromDct = true,
        };
        NdArray[] pictures = [ArrayFile.Read(Folder["in/a.png"]), ArrayFile.Read(Folder["in/more/b.png"])];
        learner.Learn(pictures, cancellation: TestContext.Current.CancellationToken).Save(Folder["library.npz"]);

        Assert.Equal(BytesOf("library.npz"), BytesOf("m.npz"));
        Assert.Equal(["a.svg", "in", "library.npz", "m.npz"], Folder.Contents);
        Assert.Equal(new Shape(12, 3, 3), ArrayFile.Read(Folder["m.npz:atoms"]).Shape);
        double[] singular = [.. report.GetProperty("singularValues").EnumerateArray().Select(s => s.GetDouble())];
        Assert.Equal(8, singular.Length);
        Assert.Equal(singular[0] / singular[^1], report.GetProperty("conditionNumber").GetDouble());
        Assert.Equal(2, report.GetProperty("parameters").GetProperty("pictures").GetInt32());
        Assert.DoesNotContain("cosparse-test", PictureModel.Load(Folder["m.npz"]).Provenance);
    }

    [Fact]
    public void StrayFilesAreSkippedWithAWarningAndOddPicturesAreOrdinary()
    {
        File.WriteAllText(Folder["in/notes.txt"], "taken in May");
        File.WriteAllText(Folder["in/labels.csv"], "1,7,3\n4,2,9\n8,5,6\n");
        File.WriteAllText(Folder["in/.hidden"], "");
        File.WriteAllBytes(Folder["in/cut.png"], BytesOf("in/a.png")[..50]);
        Save("in/series.npy", new NdArray<double>(new Shape(50)));
        Save("in/flat.png", new NdArray<byte>(new Shape(9, 9)));
        Save("in/tiny.png", Pattern<byte>(new Shape(2, 2), 1));
        Save("in/holes.npy", new NdArray<float>(new Shape(3, 4), [1, 2, 5, float.NaN, 3, 1, 4, 1, 5, 9, 2, 6]));

        Ending ending = Run(Learn);

        Assert.Equal(0, ending.Code);
        Assert.Equal(4, ending.Error.Split("warning: Skipped").Length - 1);
        Assert.Contains("labels.csv: The file is text", ending.Error);
        Assert.Contains("still falling after 30 iterations", ending.Error);
        Assert.Matches(@"Coherence +0\.\d+\s+Condition number +\d", ending.Output);
    }

    [Theory]
    [InlineData("./empty -o ./m.npz", "empty: There is no usable picture")]
    [InlineData("./texts -o ./m.npz", "texts: There is no usable picture")]
    [InlineData("./texts/a.txt -o ./m.npz", "a.txt: The content is not in a known format")]
    [InlineData("./flat.png -o ./m.npz", "no patch to learn from")]
    [InlineData("./in ./absent.png -o ./m.npz", "absent.png: There is no such file")]
    [InlineData("./in -o ./m.png", "must end in .npz")]
    [InlineData("./in -o ./absent/m.npz", "its folder does not exist")]
    [InlineData("./in -o ./m.npz --atom 64", "no option '--atom'")]
    [InlineData("./in -o ./m.npz --atoms 63", "at least 64 atoms")]
    [InlineData("./in -o ./m.npz --patch-size 99", "from 2 to 16")]
    [InlineData("./in -o ./m.npz --patches 2000000000", "limit of 1 GB")]
    [InlineData("./in -o ./m.npz --mu -1", "--mu needs a number")]
    [InlineData("./in -o ./m.npz --backtracking 1", "from 0.01 to 0.99")]
    public void BadInputLeavesTheOldModel(string arguments, string cause)
    {
        Directory.CreateDirectory(Folder["empty"]);
        Directory.CreateDirectory(Folder["texts"]);
        File.WriteAllText(Folder["texts/a.txt"], "words");
        Save("flat.png", new NdArray<byte>(new Shape(9, 9)));
        File.WriteAllText(Folder["m.npz"], "old");

        Ending ending = Run($"learn {arguments}");

        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
        Assert.Equal("old", File.ReadAllText(Folder["m.npz"]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnInterruptedRunResumesToTheSameBytes(bool isKilled)
    {
        Report(Learn);
        byte[] whole = BytesOf("m.npz");
        File.Delete(Folder["m.npz"]);

        Interrupt(isKilled);
        Assert.Equal(["in", "m.npz.checkpoint"], Folder.Contents);

        Assert.Equal(10, Report(Learn).GetProperty("resumedAt").GetInt32());
        Assert.Equal(whole, BytesOf("m.npz"));
        Assert.Equal(["in", "m.npz"], Folder.Contents);
    }

    [Fact]
    public void ACheckpointOfAnotherRunIsRefusedAndKept()
    {
        Interrupt();
        byte[] checkpoint = BytesOf("m.npz.checkpoint");

        AssertRefused($"{Learn} --seed 1", "its seed is 0, not 1");
        Save("in/a.png", Pattern<byte>(new Shape(40, 30), 1));
        AssertRefused(Learn, "other pictures");
        Assert.Equal(checkpoint, BytesOf("m.npz.checkpoint"));

        File.WriteAllBytes(Folder["m.npz.checkpoint"], checkpoint[..^40]);
        AssertRefused(Learn, "damaged");
        PictureModel.Goal.Save(Folder["m.npz.checkpoint"]);
        AssertRefused(Learn, "not a checkpoint");

        void AssertRefused(string line, string cause)
        {
            Ending ending = Run(line);
            Assert.Equal(2, ending.Code);
            Assert.Matches($"m.npz.checkpoint: .*{cause}.*To start afresh", ending.Error);
        }
    }

    [Fact]
    public void ACheckpointOfVersion1Resumes()
    {
        string fixture = Path.Combine(AppContext.BaseDirectory, "Fixtures", "goal-checkpoint-version1.npz");
        File.Copy(fixture, Folder["m.npz.checkpoint"]);

        JsonElement report =
            Report($"{Learn} --kappa 687 --mu 0.0925 --exponent 0.4 --smoothing 1e-4 --tolerance 5e-6");

        Assert.Equal(10, report.GetProperty("resumedAt").GetInt32());
    }

    private static NdArray<T> Pattern<T>(Shape shape, int gain)
        where T : unmanaged, System.Numerics.INumber<T> =>
        new NdArray<int>(shape, [.. Enumerable.Range(0, shape.Count).Select(i => i / 5 * (i / 7) % 251 * gain)])
            .ConvertTo<T>();

    /// <summary>Runs the training of <see cref="Learn"/> with checkpoints, and ends it after 10 iterations.</summary>
    private void Interrupt(bool isKilled = false)
    {
        var invocation = new Invocation(null, new(), 0, null, default);
        var interruption = new Interruption(isKilled);
        var learner = new GoalLearner
        {
            PatchSize = 3,
            PatchCount = 1000,
            MaxIterations = 30,
            Checkpoint = Folder["m.npz.checkpoint"],
            CheckpointInterval = interruption.Interval,
        };
        IEnumerable<NdArray> pictures = new PictureFiles([Folder["in"]]).Read(invocation).Select(each => each.Picture);
        Assert.ThrowsAny<SystemException>(() => learner.Learn(pictures, interruption));
    }
}
