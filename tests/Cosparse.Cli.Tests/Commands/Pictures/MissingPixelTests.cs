using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

/// <summary>The ways in which people mark missing pixels, and mistake them.</summary>
public sealed class MissingPixelTests : ToolTest
{
    private const int Side = 120;
    private const string Quick = "--stride 8 --iterations 1";

    private static readonly NdArray<double> Clean =
        Signals.Of(new(Side, Side), i => 120 + (50 * Math.Tanh(((i / Side) + (i % Side) - 30) / 3.0)));

    private static readonly NdArray<double> Noisy = Signals.Noisy(Clean, 10);

    [Theory]
    [InlineData(-3.4e38, true, "", "were taken as missing")]
    [InlineData(float.MinValue, true, "", "were taken as missing")]
    [InlineData(9.96921e36, true, "", "were taken as missing")]
    [InlineData(double.MinValue, false, "", "were taken as missing")]
    [InlineData(-9999.9, true, "--missing -9999.9", "")]
    public void AValueForNoDataCountsAsNaN(double value, bool isSingle, string option, string warning)
    {
        NdArray Stored(double mark) =>
            isSingle ? Marked(Noisy, IsInBlock, mark).ConvertTo<float>() : Marked(Noisy, IsInBlock, mark);
        Save("marked.npy", Stored(value));
        Save("nan.npy", Stored(double.NaN));

        Assert.Contains(warning, Run($"denoise ./marked.npy {option} {Quick} -o ./a.npy").Error);
        Report($"denoise ./nan.npy {Quick} -o ./b.npy");
        Assert.Equal(BytesOf("b.npy"), BytesOf("a.npy"));
    }

    [Fact]
    public void ACustomaryValueIsKeptWithAWarningAndABlankPageAsItIs()
    {
        Save("in.npy", Marked(Noisy, IsInBlock, -9999));
        Assert.Contains("with --missing", Run($"denoise ./in.npy {Quick} -o ./out.npy").Error);

        Save("blank.npy", Marked(Noisy, _ => true, -9999));
        Report($"denoise ./blank.npy --missing -9999 {Quick} -o ./out.npy");
        Assert.Equal(BytesOf("blank.npy"), BytesOf("out.npy"));
    }

    [Fact]
    public void AFewHolesCostDenoisingNeitherPassesNorQuality()
    {
        Save("whole.npy", Noisy);
        Save("dead.npy", Marked(Noisy, i => i % 331 == 0, double.NaN));
        Save("block.npy", Marked(Noisy, IsInBlock, double.NaN));
        Report("denoise ./whole.npy -o ./out.npy");
        double error = new Tasks.Quality(ArrayFile.Read(Folder["out.npy"]), Clean).RelativeError;

        Assert.Equal(1, Report("denoise ./dead.npy -o ./out.npy").GetProperty("iterations").GetInt32());
        AssertClose(Clean, ArrayFile.Read(Folder["out.npy"]), 1.05 * error);
        Report("denoise ./block.npy -o ./out.npy");
        AssertClose(Clean, ArrayFile.Read(Folder["out.npy"]), 1.2 * error);
    }

    [Theory]
    [InlineData("block", false)]
    [InlineData("all but the block", true)]
    [InlineData("scattered", false)]
    [InlineData("all but the scattered", true)]
    public void AnInvertedMaskGetsAWarning(string marked, bool isInverted)
    {
        double[] draws = new SeededRandom(1).Gaussian<double>(Side * Side);
        bool isBlock = marked.EndsWith("block", StringComparison.Ordinal);
        bool IsLost(int i) => isBlock ? IsInBlock(i) : draws[i] < 1.6;
        Save("in.npy", isBlock ? Noisy : Marked(Noisy, IsLost, 0));
        Save("mask.npy", Signals.Of(Clean.Shape, i => IsLost(i) != isInverted ? 1 : 0));

        JsonElement report = Report($"inpaint ./in.npy --mask ./mask.npy {Quick} -o ./out.npy");
        Assert.Equal(isInverted, report.GetProperty("warnings").ToString().Contains("inverted"));
    }

    private static bool IsInBlock(int i) => i / Side is >= 10 and < 16 && i % Side is >= 12 and < 18;

    private static NdArray<double> Marked(NdArray<double> picture, Func<int, bool> isLost, double mark) =>
        Signals.Of(picture.Shape, i => isLost(i) ? mark : picture.Values[i]);
}
