using System.Text.Json;
using System.Xml.Linq;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.Cli.Tests;

public sealed class TrendTests : ToolTest
{
    /// <summary>Forty days with a step on the 26th, a gap on the 4th and an outlier on the 11th.</summary>
    private static readonly (DateOnly Day, string Value)[] Readings =
    [
        .. Enumerable.Range(0, 40).Select(i => (
            new DateOnly(2021, 1, 1).AddDays(i),
            i == 3 ? "" : i == 10 ? "99" : $"{(i < 25 ? 1 : 8)}.{i * i % 7}")),
    ];

    public TrendTests() => Write("in.csv", "day,level", Readings.Select(each => $"{each.Day:O},{each.Value}"));

    [Fact]
    public void WritesTheSeriesBesideItsFit()
    {
        JsonElement report = Report("trend ./in.csv -o ./out.csv");

        JsonElement second = report.GetProperty("segments")[1];
        string[] lines = File.ReadAllLines(Folder["out.csv"]);
        Assert.Equal([25], ChangesIn(report));
        Assert.Equal("2021-01-26", second.GetProperty("time").GetString());
        Assert.Equal(8.2, second.GetProperty("level").GetDouble(), 1e-9);
        Assert.Equal("day,level,fit,segment,outlier", lines[0]);
        Assert.Matches(@"^2021-01-04,,1\.\d+,0,0$", lines[4]);
        Assert.Matches(@"^2021-01-11,99,1\.\d+,0,1$", lines[11]);
        Assert.Matches(@"^2021-01-26,8\.2,8\.\d+,1,0$", lines[26]);
    }

    [Fact]
    public void ASpreadsheetsExportGivesTheSameBytes()
    {
        Write("saved.csv", "\uFEFFReadings;\r\n;\r\nday;level\r", Readings.Reverse().Select(each =>
            $"{each.Day:dd.MM.yyyy};{(each.Value == "" ? "-999" : each.Value.Replace('.', ','))}\r"));

        Report("trend ./in.csv -o ./a.csv");
        JsonElement report = Report("trend ./saved.csv --column LEVEL --missing -999 -o ./b.csv");

        Assert.Equal(BytesOf("a.csv"), BytesOf("b.csv"));
        Assert.True(report.GetProperty("reordered").GetBoolean());
    }

    [Fact]
    public void AVectorIsFilteredWithAWeight()
    {
        Save("y.npy", new NdArray<double>(new(4, 1), [0, 0, 10, 10]));

        JsonElement report = Report("trend ./y.npy --weight 2 -o ./x.npy");

        Assert.Equal("l1", report.GetProperty("solver").GetString());
        AssertClose(new NdArray<double>(new(4), [1, 1, 9, 9]), ArrayFile.Read(Folder["x.npy"]), 1e-12);
    }

    [Fact]
    public void ANameStaysTextInTheTableAndThePlot()
    {
        Write("odd.csv", "fit,=1+<b>", Readings.Select(each => $"{each.Day:O},{each.Value}"));

        Report("trend ./odd.csv -o ./out.csv --plot ./out.svg");

        Assert.Equal("input fit,'=1+<b>,fit,segment,outlier", File.ReadLines(Folder["out.csv"]).First());
        Assert.Contains("=1+<b>: 1 change", XDocument.Load(Folder["out.svg"]).Root!.Value);
    }

    [Theory]
    [InlineData("t,a,b\n1,5,2\n2,3,4", "", "Choose one with --column from 'a', 'b'.")]
    [InlineData("t,a\n1,5\n2,3", "--column b", "There is no column 'b'. The columns are 't', 'a'.")]
    [InlineData("s,a\nx,5\ny,3", "--column s", "does not hold numbers, but entries such as 'x'. Choose from 'a'.")]
    [InlineData("t,a\n1,5\n2,five\n3,4", "--column a", "Line 3 has 'five' in column 'a'")]
    [InlineData("t,a\n1,NA\n2,NA", "--column a", "only missing values")]
    [InlineData("t,a\n1,5\n2,3", "--column a --time a", "both the series and its times")]
    [InlineData("d,a\n1/2/2020,5\n1/3/2020,3", "", "--dates dmy or --dates mdy")]
    [InlineData("d,a\n1/2/2020,5\n1/13/2020,3", "--dates dmy", "Line 3 has '1/13/2020'")]
    [InlineData("t\ta\n1\t1,234\n2\t2,345", "", "--decimal comma or --decimal point")]
    [InlineData("a\n1\n2", "--order 3", "--order needs one of 0, 1, 2")]
    [InlineData("a\n1\n2", "--encoding klingon", "--encoding needs")]
    public void BadInputIsNamedAndNothingIsLost(string text, string options, string message)
    {
        File.WriteAllText(Folder["bad.csv"], text);
        File.WriteAllText(Folder["out.csv"], "old");

        Ending ending = Run($"trend ./bad.csv -o ./out.csv {options}");

        Assert.Equal(2, ending.Code);
        Assert.Contains(message, ending.Error);
        Assert.Equal("old", File.ReadAllText(Folder["out.csv"]));
    }

    [Fact]
    public void ConvertTakesAColumnAndTheFlagsForTables()
    {
        File.WriteAllText(Folder["a.tsv"], "t\ta\n1\t1,234\n2\t2,345\n");

        Report("convert ./a.tsv:a --decimal comma -o ./a.npy");

        AssertClose(new NdArray<double>(new(2), [1.234, 2.345]), ArrayFile.Read(Folder["a.npy"]), 0);
    }

    /// <summary>The runner's watch logged each stage of the training, which the fit does not see.</summary>
    [Theory]
    [InlineData("--column Pace")]
    [InlineData("--column Distance --order 1")]
    public void FindsTheStagesOfARun(string options)
    {
        File.Copy(PublicData.PathOf("signals/run-log.csv"), Folder["run.csv"]);
        string[] stages = [.. File.ReadLines(Folder["run.csv"]).Skip(1).Select(line => line.Split(',')[1])];
        int[] starts = [.. Enumerable.Range(1, stages.Length - 1).Where(row => stages[row] != stages[row - 1])];

        int[] found = ChangesIn(Report($"trend ./run.csv {options} -o ./out.csv"));

        Assert.Equal(starts, found, (start, change) => Math.Abs(start - change) <= 5);
    }

    private static int[] ChangesIn(JsonElement report) =>
        [.. report.GetProperty("changePoints").EnumerateArray().Select(row => row.GetInt32())];

    private void Write(string name, string header, IEnumerable<string> rows) =>
        File.WriteAllLines(Folder[name], rows.Prepend(header));
}
