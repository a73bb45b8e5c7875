using System.Text.Json;
using Cosparse.Experiments;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

public sealed class HaweTests : ToolTest
{
    public HaweTests()
    {
        Directory.CreateDirectory(Folder["set12"]);
        Save("set12/08.png", Disc(32));
        Save("set12/01.png", Disc(20));
        Save("Boats512.png", Disc(31));
        Save("=sum.png", Disc(25));
    }

    [Fact]
    public void DenoisingMatchesPicturesByNameAndQuotesTheOtherMethods()
    {
        Dictionary<string, JsonElement> rows = RowsOf("hawe-denoise --picture ./set12 --picture ./Boats512.png");

        Assert.Equal("31.65 dB, 0.854", rows["σ = 25, GOAL, lena"].GetProperty("published").GetString());
        Assert.Equal("28.32 dB, 0.744", rows["σ = 25, TV, boat"].GetProperty("published").GetString());
        Assert.Equal("30.97 dB, 0.830", rows["σ = 25, BM3D, mean"].GetProperty("published").GetString());
        Assert.True(rows["σ = 25, BM3D, mean"].GetProperty("quoted").GetBoolean());
        Assert.InRange(ValueOf(rows["σ = 25, GOAL, mean"]), 25, 45);
        Assert.InRange(ValueOf(rows["σ = 25, TV, mean"]), 25, 45);
        Assert.False(rows["σ = 25, GOAL with extras, mean"].TryGetProperty("agrees", out _));
        string[] table = File.ReadAllLines(Folder["out/hawe-denoise.csv"]);
        Assert.Equal(1 + (2 * 8), table.Length);
        Assert.Contains("25,boat,FoE,,,28.87,0.758", table);
    }

    [Fact]
    public void ThePapersMethodIsItsCostAndNothingMore()
    {
        Dictionary<string, JsonElement> rows = RowsOf("hawe-denoise --picture ./Boats512.png");
        NdArray<float> truth = Disc(31).ConvertTo<float>();
        Save("noisy.npy", TestPicture.WithNoise(truth, 25, new SeededRandom(0).Fork(25).Fork(0)));

        Report("denoise ./noisy.npy --sigma 25 --exponent 0.4 --smoothing 1e-6 --bounds 0:255 -o ./x.npy " +
            "--weight 1.5625");

        double byHand = Score.Of(IO.ArrayFile.Read(Folder["x.npy"]), truth).Psnr;
        Assert.Equal(byHand, ValueOf(rows["σ = 25, GOAL at λ = σ/16, boat"]), 1e-6);
    }

    [Theory]
    [InlineData(31.56, true)]
    [InlineData(31.54, false)]
    [InlineData(31.76, false)]
    public void AScoreAgreesWithinATenthOfADecibelEitherWay(double psnr, bool agrees) => Assert.Equal(
        agrees,
        new Scoreboard([new(25, "lena", "GOAL", new(psnr, 0.85))], HaweTables.Denoising)
            .Compare(_ => "").First().Agrees);

    [Fact]
    public void APictureThatThePaperLacksHasNoPublishedFigure()
    {
        Dictionary<string, JsonElement> rows = RowsOf("hawe-inpaint --picture ./=sum.png --full");

        Assert.Equal(4 * 2, rows.Count);
        Assert.All(rows.Values, row => Assert.False(row.TryGetProperty("published", out _)));
        Assert.True(ValueOf(rows["20% missing, GOAL, =sum"]) > ValueOf(rows["90% missing, GOAL, =sum"]) + 5);
        Assert.Contains("\n90,'=sum,GOAL,", File.ReadAllText(Folder["out/hawe-inpaint.csv"]));
    }

    [Theory]
    [InlineData("hawe-upscale", "3×")]
    [InlineData("hawe-noisy-upscale", "3× at σ = 8")]
    public void UpscalingBeatsBicubic(string name, string level)
    {
        Dictionary<string, JsonElement> rows = RowsOf($"{name} --picture ./Boats512.png");

        Assert.True(ValueOf(rows[$"{level}, GOAL, boat"]) > ValueOf(rows[$"{level}, bicubic, boat"]));
    }

    [Fact]
    public void TheStudyOfStartsLearnsFromTheUsersPictures()
    {
        Dictionary<string, JsonElement> rows = RowsOf("hawe-start --train ./set12/01.png --picture ./set12/01.png");

        Assert.InRange(ValueOf(rows["Mean cosine to the other's nearest atom"]), 0.2, 0.999);
        Assert.Matches(",random,.*\n.*,dct,", File.ReadAllText(Folder["out/hawe-start.csv"]));
    }

    [Fact]
    public void TheOtherStudiesJudgeEachOperatorAndAreDrawn()
    {
        var brief = new GoalLearner { MaxIterations = 6 };
        NdArray<float> picture = Disc(20).ConvertTo<float>();
        var context = new RunContext { TestPictures = [new("disc", picture)], Training = [picture] };

        Reproduction weights = new HaweWeights { Quick = brief }.Run(context);
        Reproduction atoms = new HaweAtoms { Quick = brief }.Run(context);

        Assert.Equal(12, weights.Data.Rows.Select(row => row[^1]).Distinct().Count());
        Assert.True(weights.Comparisons[0].Agrees);
        Assert.Equal([64, 128, 256], atoms.Data.Rows.Select(row => (int)row[0]));
        Assert.Equal((double)atoms.Data.Rows[1][^1] - (double)atoms.Data.Rows[0][^1], atoms.Comparisons[0].Value);
        Assert.NotEmpty(Exhibits.Draw([.. weights.Exhibits, .. atoms.Exhibits]).ToSvg());
    }

    [Theory]
    [InlineData("hawe-denoise", "needs --picture")]
    [InlineData("hawe-start --picture ./set12", "needs --train")]
    [InlineData("hawe-inpaint --picture ./absent", "absent: There is no such file")]
    [InlineData("hawe-upscale --picture ./tiny.png", "tiny.png: .*at least 16×16")]
    [InlineData("hawe-denoise --picture ./holes.npy", "holes.npy: .*missing")]
    public void PicturesThatCannotServeAreRefusedBeforeAnyWork(string arguments, string cause)
    {
        Save("tiny.png", Disc(15));
        Save("holes.npy", new NdArray<float>(new Shape(16, 16), [.. Enumerable.Repeat(float.NaN, 256)]));

        Ending ending = Run($"reproduce {arguments} -o ./out");

        Assert.Equal(2, ending.Code);
        Assert.Matches(cause, ending.Error);
        Assert.DoesNotContain("out", Folder.Contents);
    }

    [Theory]
    [InlineData("man.png", "man")]
    [InlineData("cameraman.png", "cameraman")]
    [InlineData("mandrill.png", "mandrill")]
    [InlineData("Lenna_grey.png", "lena")]
    [InlineData("Set12/11.png", "man")]
    [InlineData("other/11.png", "11")]
    public void OnlyThePapersNamesAreMatched(string path, string name) =>
        Assert.Equal(name, TestPicture.Of(path, new(new Shape(16, 16))).Name);

    private static double ValueOf(JsonElement row) => row.GetProperty("value").GetDouble();

    /// <summary>A bright disc on a ramp.</summary>
    private static NdArray<byte> Disc(int side) => new(
        new Shape(side, side),
        [
            .. from y in Enumerable.Range(0, side)
               from x in Enumerable.Range(0, side)
               select (byte)(double.Hypot(x - (0.45 * side), y - (0.55 * side)) < 0.3 * side ? 220 : 40 + x + y),
        ]);

    private Dictionary<string, JsonElement> RowsOf(string arguments) =>
        Report($"reproduce {arguments} -o ./out").GetProperty("comparisons").EnumerateArray()
            .ToDictionary(row => row.GetProperty("subject").GetString());
}
