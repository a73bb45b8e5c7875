using System.Text.Json;
using Cosparse.Experiments;

namespace Cosparse.Cli.Tests;

public sealed class ReproduceTests : ToolTest
{
    [Fact]
    public void TheListNamesEveryExperimentOnce()
    {
        string[] names =
        [
            .. Report("reproduce").GetProperty("experiments").EnumerateArray()
                .Select(each => each.GetProperty("name").GetString()),
        ];
        IEnumerable<Type> written = typeof(Experiment).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Experiment)) && !type.IsAbstract);

        Assert.Equal(written.Count(), names.Distinct().Count());
        Assert.Equal(names, Run("reproduce").Output.Split('\n')[1..^1].Select(line => line.Split(' ')[0]));
    }

    [Fact]
    public void AFigureThatDiffersIsPrintedWithItsReason()
    {
        Ending ending = Run("reproduce nam-uniqueness -o ./out");

        Assert.Matches(@"256×256, sufficient by \(15\) +3058 +3058 +yes", ending.Output);
        Assert.Matches(@"6126 +6128 +no \[1\]\s+\[1\] The paper's condition", ending.Output);
        Assert.Contains("uniqueness,necessary,256,2551\n", File.ReadAllText(Folder["out/nam-uniqueness.csv"]));
        Assert.True(File.Exists(Folder["out/nam-uniqueness.png"]));
    }

    [Fact]
    public void TheReportHasThePromisedFields()
    {
        JsonElement report = Report("reproduce nam-uniqueness --full -o ./out --plot ./u.svg");

        Assert.Equal(
            [
                "name", "source", "setting", "comparisons", "parameters", "solver", "converged", "iterations",
                "residual", "seconds", "warnings", "warningCodes",
            ],
            FieldsOf(report));
        Assert.Equal(
            ["subject", "ours", "value", "published", "agrees", "reason"],
            FieldsOf(report.GetProperty("comparisons")[2]));
        Assert.True(report.GetProperty("parameters").GetProperty("full").GetBoolean());
        Assert.Equal((true, false), (File.Exists(Folder["u.svg"]), File.Exists(Folder["out/nam-uniqueness.png"])));

        static IEnumerable<string> FieldsOf(JsonElement element) => element.EnumerateObject().Select(each => each.Name);
    }

    [Theory]
    [InlineData("nam-subspaces", "log₂ analysis subspaces at 1, over n", 0.98, 1)]
    [InlineData("nam-wavelet", "dimension of the subspace", 3, 3)]
    [InlineData("nam-dimensions", "largest dimension at that cosparsity", 1276, 1276)]
    [InlineData("nam-condition", "largest value", 0.6, 0.726)]
    [InlineData("nam-phantom", "512×512: of those, missed by GAP", 0, 0)]
    [InlineData("nam-phantom", "256×256: real equations in them", 4900, 5100)]
    [InlineData("giryes-noise", "RASP: PSNR, dB", 36, 37.5)]
    public void APublishedNumberComesOut(string name, string subject, double least, double greatest)
    {
        JsonElement comparison = ComparisonsOf(name).Single(each => each.GetProperty("subject").ValueEquals(subject));
        Assert.InRange(comparison.GetProperty("value").GetDouble(), least, greatest);
    }

    [Theory]
    [InlineData("nam-phase")]
    [InlineData("giryes-phantom")]
    [InlineData("song-traces")]
    public void EveryPublishedStatementHolds(string name)
    {
        JsonElement[] stated = [.. ComparisonsOf(name).Where(each => each.TryGetProperty("agrees", out _))];
        Assert.InRange(stated.Length, 6, 14);
        Assert.All(stated, each => Assert.True(each.GetProperty("agrees").GetBoolean(), each.ToString()));
    }

    [Fact]
    public void ThePublishedOrderOnRadialLinesComesOut() => Assert.Matches(
        @"^GAP \S+ > TV \S+ > Haar \S+ . back-projection",
        ComparisonsOf("nam-lines")[0].GetProperty("ours").GetString());

    [Fact]
    public void ThePublishedOrderOfPhaseTransitionsComesOut()
    {
        var context = new RunContext(Seed: 0, Progress: null, TestContext.Current.CancellationToken);
        Comparison order = new SongPhase { Redundancies = [1.2] }.Run(context).Comparisons.Single();
        Assert.Matches(@"^ICDE-L1 \S+ > (GAP|ICDE-L2) .* > ℓ1 \S+$", order.Ours);
    }

    [Theory]
    [InlineData("nam-phas -o ./out", "Choose from nam-subspaces")]
    [InlineData("--plot ./p.png", "an experiment's name")]
    [InlineData("nam-wavelet nam-phase -o ./out", "nam-phase")]
    [InlineData("nam-wavelet -o ./file/out", "folder cannot be made")]
    public void BadInputIsRefusedWithItsCause(string arguments, string cause)
    {
        File.WriteAllText(Folder["file"], "");
        Ending ending = Run($"reproduce {arguments}");
        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
        Assert.Equal(["file"], Folder.Contents);
    }

    private JsonElement[] ComparisonsOf(string name) =>
        [.. Report($"reproduce {name} -o ./out").GetProperty("comparisons").EnumerateArray()];
}
