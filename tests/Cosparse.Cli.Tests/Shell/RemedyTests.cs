using System.Text.Json;

namespace Cosparse.Cli.Tests;

/// <summary>The tool adds its options to what the library says, once, and reports the codes.</summary>
public sealed class RemedyTests : ToolTest
{
    private const string Doubtful = "0,1,2\n0.5,7,9\n4,5,6\n";

    [Theory]
    [InlineData("convert ./a.csv -o ./x.npy", "left out. If it is data, give --header no.")]
    [InlineData("compare ./a.csv ./a.csv", "left out. If it is data, convert the table with --header no.")]
    public void TheRemedySuitsTheCommand(string line, string ending)
    {
        File.WriteAllText(Folder["a.csv"], Doubtful);

        (string code, string text) = WarningsOf(JsonElement.Parse(Run($"{line} --json").Output))[0];

        Assert.Equal("header-assumed", code);
        Assert.EndsWith(ending, text);
    }

    [Fact]
    public void ABatchAndEachOfItsFilesHaveTheCodesAndOneRemedy()
    {
        File.WriteAllText(Folder["a.csv"], Doubtful);
        File.WriteAllText(Folder["b.csv"], Doubtful);

        var report = JsonElement.Parse(Run("convert ./a.csv ./b.csv --format npy -o ./out --json").Output);

        Assert.All([report, .. report.GetProperty("files").EnumerateArray()], each =>
        {
            (string code, string text) = Assert.Single(WarningsOf(each));
            Assert.Equal("header-assumed", code);
            Assert.EndsWith("left out. If it is data, give --header no.", text);
        });
    }

    [Theory]
    [InlineData("t,y\n01/02/2020,1\n02/02/2020,2\n03/02/2020,4\n", "in doubt. Give --dates dmy or --dates mdy.")]
    [InlineData("a,b\n3,1\n1,7\n4,2\n", "hold numbers. Choose one with --column from ")]
    [InlineData("y\n3\n1\nnope!\n4\n5\n", "number. If it stands for a missing value, give it as --missing.")]
    public void AnErrorNamesTheOption(string table, string advice)
    {
        File.WriteAllText(Folder["a.csv"], table);

        Assert.Contains(advice, Run("trend ./a.csv -o ./x.csv").Error);
    }

    private static (string Code, string Text)[] WarningsOf(JsonElement report)
    {
        string[] codes = TextsOf("warningCodes"), texts = TextsOf("warnings");
        Assert.Equal(texts.Length, codes.Length);
        return [.. codes.Zip(texts)];

        string[] TextsOf(string name) => [.. report.GetProperty(name).EnumerateArray().Select(each => $"{each}")];
    }
}
