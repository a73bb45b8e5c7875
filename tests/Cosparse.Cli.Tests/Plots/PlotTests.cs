using System.Text.Json;
using System.Xml.Linq;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

public sealed class PlotTests : ToolTest
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    [Theory]
    [InlineData("index", 50)]
    [InlineData("index", 1, 1)]
    [InlineData("magnitude, black", 20, 30)]
    [InlineData("magnitude, black", 20, 30, 4)]
    [InlineData("middle slice", 20, 7, 30)]
    [InlineData("middle slice", 5, 6, 7, 8)]
    public void DrawsArraysOfEveryRankWithMissingEntries(string caption, params int[] sizes)
    {
        Save("a.npy", Signals.Of(new(sizes), i => i == 3 ? double.NaN : Math.Sin(i), isComplex: true));
        Report("compare ./a.npy ./a.npy --plot ./plot.svg");
        Assert.Contains(TextsOf("plot.svg"), text => text.StartsWith(caption, StringComparison.Ordinal));
    }

    [Fact]
    public void AFilesNameStaysTextInAnSvg()
    {
        string name = OperatingSystem.IsWindows() ? "a&amp;'b.npy" : "<script>&amp;\"b.npy";
        Save(name, Signals.Steps);
        Report($"recover ./{name} -o ./x.npy --plot ./plot.svg");
        Assert.Contains(TextsOf("plot.svg"), text => text.Contains(name, StringComparison.Ordinal));
    }

    [Fact]
    public void TicksKeepTheirDigitsForTinyValues()
    {
        Save("y.npy", Signals.Map(Signals.Steps, value => 1e-9 * value));
        Report("recover ./y.npy -o ./x.npy --plot ./plot.svg");
        Assert.Contains("1e-09", TextsOf("plot.svg"));
    }

    [Fact]
    public void ALongSeriesMakesASmallPlotThatKeepsItsSpike()
    {
        Save("a.npy", Signals.Of(new(300_000), i => i == 123_457 ? 777 : Math.Sin(i)));
        Report("compare ./a.npy ./a.npy --plot ./plot.svg");
        Assert.Contains("700", TextsOf("plot.svg"));
        Assert.InRange(new FileInfo(Folder["plot.svg"]).Length, 0, 1_000_000);
    }

    [Fact]
    public void TheDemoIsExactLabelsItsPictureAndLeavesFilesThatWork()
    {
        Ending demo = Run("demo -o ./demo --json");
        JsonElement errors = JsonElement.Parse(demo.Output).GetProperty("relativeErrors");
        Assert.InRange(errors.GetProperty("gap").GetDouble(), 0, 1e-6);
        Assert.InRange(errors.GetProperty("l1").GetDouble(), 0, errors.GetProperty("zeroFilled").GetDouble());

        // The rows above the panels hold nothing but their titles.
        NdArray<double> red = Pictures.Split(ArrayFile.Read(Folder["demo/demo.png"]))[0];
        Assert.InRange(red.Values[..(40 * red.Shape[1])].ToArray().Count(level => level < 128), 500, 5000);

        string[] commands = demo.Error.Replace("'", "").Replace("\"", "").Split("  cosparse ")[1..];
        JsonElement[] reports = [.. commands.Select(command => Report(command.TrimEnd().Replace(" demo", " ./demo")))];
        Assert.InRange(reports[1].GetProperty("relativeError").GetDouble(), 0, 1e-6);
    }

    private string[] TextsOf(string svg) =>
        [.. XDocument.Load(Folder[svg]).Descendants(Svg + "text").Select(text => text.Value.Trim())];
}
