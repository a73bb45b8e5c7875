using System.Text.Json;

namespace Cosparse.Cli.Tests;

public sealed class PhaseTests : ToolTest
{
    private const string Small = "phase -o ./p.csv --grid 4 --trials 3 --length 40";

    private string[] Table => File.ReadAllLines(Folder["p.csv"]);

    [Fact]
    public void ARunWritesATableAndAPictureAndLeavesNothingElse()
    {
        JsonElement report = Report($"{Small} --solver gap --solver l1 --redundancy 1.5");

        Assert.Equal(["p.csv", "p.png"], Folder.Contents);
        Assert.Equal("solver,redundancy,delta,rho,measurements,cosparsity,trials,recovered,iterations", Table[0]);
        Assert.Equal(1 + (2 * 4 * 4), Table.Length);

        // With m = d the measurements fix the signal, and with ℓ = d − m any cosupport fits them.
        Assert.Contains(Table, row => row.StartsWith("l1,1.5,1,0.75,40,10,3,3,", StringComparison.Ordinal));
        Assert.Contains(Table, row => row.StartsWith("gap,1.5,0.5,1,20,20,3,0,", StringComparison.Ordinal));
        Assert.Equal([0.25, 0.5, 0.75, 1], report.GetProperty("deltas").Deserialize<double[]>());
        Assert.Equal(1, report.GetProperty("transitions").GetProperty("gap")[3].GetDouble());
    }

    [Fact]
    public void APlotGoesWhereItIsAskedFor()
    {
        Report($"{Small} --solver gap --plot ./q.svg");
        Assert.Equal(["p.csv", "q.svg"], Folder.Contents);
        Assert.Contains("δ = m/d", File.ReadAllText(Folder["q.svg"]));
    }

    [Fact]
    public void ASolversRowsDependOnTheSeedButNotOnThreadsOrOtherSolvers()
    {
        string[] alone = GapRows("--solver gap --threads 1");
        Assert.Equal(alone, GapRows("--solver asp --solver gap --threads 3"));
        Assert.NotEqual(alone, GapRows("--solver gap --seed 1"));
    }

    [Fact]
    public void AFinerGridHoldsTheCellsOfACoarserOne()
    {
        Report("phase -o ./coarse.csv --grid 2 --trials 3 --length 40 --solver gap");
        Report($"{Small} --solver gap");
        Assert.Subset(Table.ToHashSet(), File.ReadAllLines(Folder["coarse.csv"]).ToHashSet());
    }

    [Fact]
    public void EverySolverOfRecoverRunsInEveryCell()
    {
        string refusal = Run($"{Small} --solver none").Error;
        string[] names = refusal.Split("one of ")[1].Split(", not")[0].Split(", ");
        Report($"phase -o ./p.csv --grid 2 --trials 1 --length 16 --solver {string.Join(" --solver ", names)}");

        Assert.Contains("icde-l1", names);
        Assert.Equal(names, Table.Skip(1).Select(row => row.Split(',')[0]).Distinct());
    }

    [Fact]
    public void ProgressCountsTrials() =>
        Assert.Matches(@"^\[\.+\] 0 of 48 trials ", Run($"{Small} --solver gap", isInteractive: true).Error);

    [Theory]
    [InlineData("gapp", "", "auto, gap, l1")]
    [InlineData("", "", "one solver's name")]
    [InlineData("gap l1", "", "one solver's name")]
    [InlineData("--beta 0.5", "", "one solver's name")]
    [InlineData("icde-l1 --beta 2", "", "β")]
    [InlineData("asp --cosparsity 3", "", "each cell has its own")]
    [InlineData("asp --optimal-selection", "", "differences")]
    [InlineData("gap", "--solver gap", "twice")]
    [InlineData("gap", "--grid 0", "--grid")]
    [InlineData("gap", "--trials 0", "--trials")]
    [InlineData("gap", "--grid 2000000000", "up to 10000000")]
    [InlineData("gap", "--length 1", "--length")]
    [InlineData("gap", "--length 100000", "too large")]
    [InlineData("gap", "--redundancy 0.9", "at least 1")]
    [InlineData("gap", "--redundancy 1e300", "too large")]
    [InlineData("gap", "--plot ./p.pdf", ".png or .svg")]
    public void BadInputIsRefusedWithItsCauseAndLeavesNoFile(string solver, string options, string cause)
    {
        using StringWriter error = new();
        string[] words = [.. Words($"phase -o ./p.csv {options} --solver"), solver];
        Assert.Equal(2, Tool.Run(words, new(TextWriter.Null, error), TestContext.Current.CancellationToken));
        Assert.Contains(cause, error.ToString());
        Assert.Empty(Folder.Contents);
    }

    private string[] GapRows(string options)
    {
        Report($"{Small} {options}");
        return [.. Table.Where(row => row.StartsWith("gap,", StringComparison.Ordinal))];
    }
}
