using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

public sealed class BorgerdingTests : ToolTest
{
    [Fact]
    public void OnThePhantomGrampaLeadsEveryRival()
    {
        Dictionary<string, double> figures = FiguresOf("borgerding-phantom");

        Assert.All(
            ["GAPn", "RW-TV", "GrLASSO"],
            rival => Assert.InRange(figures[$"least lead of GrAMPA over {rival}, dB"], 0, 90));
        Assert.InRange(figures["GrAMPA: fewest lines for 30 dB"], 5, 7);
        Assert.InRange(figures["worst where the best ω reaches 30 dB"], double.MinValue, 2);
    }

    [Fact]
    public void AColourPictureIsRecoveredInGreyAndDrawn()
    {
        Save("photo.png", Signals.Of(new(24, 32, 3), i => i / 3 % 32 is > 7 and < 20 ? 200 : i / 96).ConvertTo<byte>());

        Dictionary<string, double> figures = FiguresOf("borgerding-picture --picture ./photo.png");

        Assert.All(
            ["GrAMPA", "SARA", "GrLASSO", "self-tuned"],
            name => Assert.InRange(figures[$"{name} at m/d = 0.3, dB"], 20, 60));
        Assert.Equal(1 + (4 * 3), File.ReadAllLines(Folder["out/borgerding-picture.csv"]).Length);
        Assert.Equal(3, ArrayFile.Read(Folder["out/borgerding-picture.png"]).Shape.Rank);
    }

    [Theory]
    [InlineData("", "needs --picture FILE")]
    [InlineData("--picture ./absent.png", "absent.png: .*no such file")]
    [InlineData("--picture ./text.png", "text.png: ")]
    [InlineData("--picture ./series.npy", "series.npy: .*a height and a width of at least 16")]
    [InlineData("--picture ./negative.npy", "negative.npy: .*not negative")]
    [InlineData("--picture ./holes.npy", "holes.npy: .*finite")]
    [InlineData("--picture ./black.png", "black.png: .*black")]
    public void APictureThatCannotServeIsRefusedBeforeAnyWork(string option, string cause)
    {
        File.WriteAllText(Folder["text.png"], "This is not a picture.");
        Save("series.npy", Signals.Steps);
        Save("negative.npy", Signals.Gaussian(20, 20));
        Save("holes.npy", Signals.Of(new(20, 20), i => i == 7 ? double.NaN : i));
        Save("black.png", new NdArray<byte>(new(20, 20)));
        string[] before = Folder.Contents;

        Ending ending = Run($"reproduce borgerding-picture {option} -o ./out");

        Assert.Equal(2, ending.Code);
        Assert.Matches(cause, ending.Error);
        Assert.Equal(before, Folder.Contents);
    }

    [Fact]
    public void AnotherExperimentSaysThatItIgnoresThePicture() =>
        Assert.Contains("ignores --picture", Run("reproduce nam-wavelet --picture ./photo.png -o ./out").Error);

    private Dictionary<string, double> FiguresOf(string arguments) => Report($"reproduce {arguments} -o ./out")
        .GetProperty("comparisons").EnumerateArray()
        .Where(each => each.GetProperty("value").ValueKind == JsonValueKind.Number)
        .ToDictionary(each => each.GetProperty("subject").GetString()!, each => each.GetProperty("value").GetDouble());
}
