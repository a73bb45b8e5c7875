using System.Text.Json;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Tasks;

namespace Cosparse.Cli.Tests;

/// <summary>Training a cascade with <c>learn</c>, and using one with <c>recover</c>.</summary>
public sealed class CascadeCommandTests : ToolTest
{
    private const string Learn =
        "learn ./a.png -o ./m.npz --kind cascade --levels 0 --filters 16 --batch 3 --iterations 14 --rate 0.01";

    private static readonly CascadeLearner Learner =
        new() { Levels = "0", FilterCount = 16, BatchSize = 3, Iterations = 14, Rate = 0.01 };

    private static readonly NdArray<byte> Picture =
        new(new Shape(64, 72), [.. Enumerable.Range(0, 64 * 72).Select(i => (byte)(i / 720 * (i % 72 / 9) * 5))]);

    public CascadeCommandTests() => Save("a.png", Picture);

    [Fact]
    public void TheCommandTrainsWhatTheLibraryDoesOnAnyThreadsAndDenoiseTakesIt()
    {
        Report($"{Learn} --threads 1 --plot ./m.svg");
        Learner.Learn([Picture], cancellation: TestContext.Current.CancellationToken).Save(Folder["library.npz"]);

        Assert.Equal(BytesOf("library.npz"), BytesOf("m.npz"));
        Assert.Contains("Filters of step 1", File.ReadAllText(Folder["m.svg"]));
        JsonElement report = Report("denoise ./a.png --sigma 5 --model ./m.npz -o ./b.png");
        Assert.Equal("cascade", report.GetProperty("solver").GetString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnInterruptedRunResumesToTheSameBytes(bool isKilled)
    {
        Report(Learn);
        byte[] whole = BytesOf("m.npz");
        File.Delete(Folder["m.npz"]);

        var interruption = new Interruption(isKilled);
        CascadeLearner learner =
            Learner with { Checkpoint = Folder["m.npz.checkpoint"], CheckpointInterval = interruption.Interval };
        Assert.ThrowsAny<SystemException>(
            () => learner.Learn([Picture], interruption, TestContext.Current.CancellationToken));

        Assert.Equal(Interruption.Iteration, Report(Learn).GetProperty("resumedAt").GetInt32());
        Assert.Equal(whole, BytesOf("m.npz"));
        Assert.Equal(["a.png", "m.npz"], Folder.Contents);
    }

    [Fact]
    public void ACheckpointOfVersion1Resumes()
    {
        string fixture = Path.Combine(AppContext.BaseDirectory, "Fixtures", "cascade-checkpoint-version1.npz");
        File.Copy(fixture, Folder["m.npz.checkpoint"]);

        Assert.Equal(Interruption.Iteration, Report(Learn).GetProperty("resumedAt").GetInt32());
    }

    [Fact]
    public void RecoverWithAModelBeatsTheZeroFilledSpectrum()
    {
        NdArray<double> truth = Picture.ConvertTo<double>();
        var random = new SeededRandom(1);
        var mask = new NdArray<byte>(truth.Shape, [.. Enumerable.Range(0, truth.Shape.Count).Select(i =>
            (byte)(double.Hypot((i / 72) - 32, (i % 72) - 36) < 5 || random.NextDouble() < 0.15 ? 1 : 0))]);
        LinearOperator<double> sampling = FourierSampling.Of<double>(mask);
        NdArray data = sampling.Apply(truth);
        Save("mask.npy", mask);
        Save("y.npy", data);

        NdArray estimate = Recover("./y.npy --fourier-mask ./mask.npy --real --model cascade");

        double zeroFilled = new Quality(sampling.OnReal().ApplyAdjoint(data), truth).RelativeError;
        AssertClose(truth, estimate, zeroFilled / 3);
        var whole = new NdArray<byte>(truth.Shape, [.. mask.Values.ToArray().Select(_ => (byte)1)]);
        Save("grid.npy", FourierSampling.Of<double>(whole).Apply(truth).Reshape(truth.Shape));
        AssertClose(estimate, Recover("./grid.npy --fourier-mask ./mask.npy --real --model cascade"), 1e-3);
        Ending unconfirmed = Run("recover ./y.npy --fourier-mask ./mask.npy --model goal -o ./x.npy");
        Assert.Contains("takes x to be real", unconfirmed.Error);
    }

    [Fact]
    public void RecoverWithNoOperatorDenoises()
    {
        Report("denoise ./a.png --sigma 9 -o ./b.npy");

        AssertClose(ArrayFile.Read(Folder["b.npy"]), Recover("./a.png --noise 9 --model cascade"), 0);
    }

    [Theory]
    [InlineData("recover ./a.png --model cascade --solver gap", "gap cannot serve the prior cascade")]
    [InlineData("recover ./a.png --model cascade --analysis diff --solver l1", "l1 cannot serve the prior cascade")]
    [InlineData("recover ./a.png --model cascade --loss sign", "signs and magnitudes need an analysis operator")]
    [InlineData("recover ./y.npy --matrix ./a.png --model cascade", "give --shape")]
    [InlineData("recover ./a.png --model best", "cascade, goal, shrinkage, steered or a file")]
    [InlineData("denoise ./a.png --model cascade --weight 2", "A cascade has no weight")]
    [InlineData("learn ./a.png --kind cascade --start cascade --filters 32", "keeps its filters")]
    public void SettingsThatConflictAreRefused(string line, string cause)
    {
        Save("y.npy", new NdArray<double>(new Shape(64)));

        Ending ending = Run($"{line} -o ./out.npz");

        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
    }
}
