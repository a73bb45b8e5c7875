using System.Diagnostics;

namespace Cosparse.Cli.Tests;

public sealed class CheckpointTests : ToolTest
{
    /// <summary>Its outcomes are made up, so that they show in the table only if they were read.</summary>
    private static readonly string Stored =
        File.ReadAllText(Path.Join(AppContext.BaseDirectory, "Fixtures", "version1.checkpoint"));

    private string Checkpoint => Folder["p.csv.checkpoint"];

    [Theory]
    [InlineData("")]
    [InlineData("3 1 12")]
    [InlineData("\0\0\0")]
    public void TheFirstVersionResumesWhateverAKillLeftOfItsLastLine(string tail)
    {
        File.WriteAllText(Checkpoint, Stored + tail);
        Assert.StartsWith("16 trials, 4 of them from the checkpoint", Resume().Error);

        string[] table = File.ReadAllLines(Folder["p.csv"]);
        Assert.Contains("gap,1.2,0.5,1,10,10,2,2,1500.5", table);
        Assert.Contains("asp --breadth 2,1.2,1,1,20,0,2,0,7.5", table);
        Assert.Equal(["p.csv", "p.png"], Folder.Contents);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public void AHeaderThatWasCutShortIsAFreshStart(int length)
    {
        File.WriteAllText(Checkpoint, Stored[..length]);
        Assert.StartsWith("16 trials. ", Resume().Error);
    }

    [Theory]
    [InlineData("--seed 0", "--seed 5", "other settings. It resumes with --solver \"gap\"")]
    [InlineData("--breadth 2", "--breadth 1", "other settings")]
    [InlineData("checkpoint 1", "checkpoint 2", "version 2")]
    [InlineData("cosparse phase", "my notes", "not a checkpoint")]
    [InlineData("7 0 7", "7 0", "line 5")]
    [InlineData("7 0 7", "16 0 7", "line 5")]
    [InlineData("7 0 7", "2 0 7", "line 5")]
    public void AnyOtherFileIsRefusedAndKept(string part, string replacement, string cause)
    {
        string other = Stored.Replace(part, replacement);
        File.WriteAllText(Checkpoint, other);

        Ending ending = Resume();

        Assert.Equal(2, ending.Code);
        Assert.Contains("p.csv.checkpoint: ", ending.Error);
        Assert.Contains(cause, ending.Error);
        Assert.Equal(other, File.ReadAllText(Checkpoint));
        Assert.Equal(["p.csv.checkpoint"], Folder.Contents);
    }

    [Fact]
    public void TwoRunsCannotShareOne()
    {
        using var held = new FileStream(Checkpoint, FileMode.Create, FileAccess.Write, FileShare.None);
        Ending ending = Resume();
        Assert.Equal(2, ending.Code);
        Assert.Contains("cannot be opened", ending.Error);
    }

    [Fact]
    public async Task AKilledRunResumesToTheSameBytes()
    {
        const string Phase = "phase --solver gap --solver l1 --grid 5 --trials 20 --length 60";
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        using (var process = Process.Start("dotnet", [typeof(Tool).Assembly.Location, .. Words($"{Phase} -o ./p.csv")]))
        {
            while (!process.HasExited && new FileInfo(Checkpoint) is not { Exists: true, Length: > 200 })
            {
                await Task.Delay(1, cancellation);
            }

            process.Kill();
            await process.WaitForExitAsync(cancellation);
        }

        Assert.Contains("from the checkpoint", Run($"{Phase} -o ./p.csv").Error);
        Report($"{Phase} -o ./whole.csv --threads 1");
        Assert.Equal(File.ReadAllBytes(Folder["whole.csv"]), File.ReadAllBytes(Folder["p.csv"]));
    }

    private Ending Resume()
    {
        using StringWriter error = new();
        string[] words =
            [.. Words("phase -o ./p.csv --grid 2 --trials 2 --length 20 --solver gap --solver"), "asp --breadth 2"];
        return new(Tool.Run(words, new(TextWriter.Null, error), default), "", error.ToString());
    }
}
