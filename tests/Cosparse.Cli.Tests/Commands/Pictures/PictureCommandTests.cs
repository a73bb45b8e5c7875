using System.Text.Json;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

public sealed class PictureCommandTests : ToolTest
{
    private static readonly Shape Frame = new(37, 45);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(4, 1)]
    [InlineData(3, 16)]
    public void APngKeepsItsDepthAndAlphaAndAnArrayIsNotRounded(int channels, int gain)
    {
        NdArray<double> noisy = Signals.Map(Scene(channels, noise: 10), value => Math.Round(gain * value));
        NdArray input = gain == 1 ? noisy.ConvertTo<byte>() : noisy.ConvertTo<ushort>();
        Save("in.png", input);
        JsonElement report = Report("denoise ./in.png -o ./out.png");
        Report("denoise ./in.png -o ./out.npy");
        NdArray png = ArrayFile.Read(Folder["out.png"]);
        double[] exact = ValuesOf("out.npy");

        Assert.Equal((input.ElementType, input.Shape), (png.ElementType, png.Shape));
        Assert.Equal(exact.Select(value => Math.Round(value)), ValuesOf("out.png"));
        Assert.Contains(exact, value => !double.IsInteger(value));
        Assert.Equal(10, report.GetProperty("parameters").GetProperty("sigma").GetDouble() / gain, 1.5);
        if (channels % 2 == 0)
        {
            Assert.Equal(Pictures.Split(input)[^1].Values, Pictures.Split(png)[^1].Values);
        }
    }

    [Theory]
    [InlineData("npz")]
    [InlineData("mat")]
    [InlineData("h5")]
    public void AnArrayFileOtherThanNpyKeepsTheInputsType(string extension)
    {
        Save("in.npy", Scene(1, noise: 10).ConvertTo<short>());
        Report($"denoise ./in.npy -o ./out.{extension}");
        Report("denoise ./in.npy -o ./out.npy");
        Assert.IsType<NdArray<short>>(ArrayFile.Read(Folder[$"out.{extension}"]));
        Assert.Equal(ValuesOf("out.npy").Select(value => Math.Round(value)), ValuesOf($"out.{extension}"));
    }

    [Fact]
    public void AFloatPictureIsScaledToAPngApartFromItsAlpha()
    {
        NdArray<double> scene = Scene(2, noise: 0);
        Save("in.npy", Signals.Of(scene.Shape, i => i % 2 == 0 ? 1e3 * scene.Values[i] : 0.4));
        Assert.Contains("PNG shows", Run("denoise ./in.npy --sigma 0 -o ./out.png").Error);
        Assert.Equal([102], ValuesOf("out.png").Where((_, i) => i % 2 == 1).Distinct());
    }

    [Theory]
    [InlineData("denoise", 1)]
    [InlineData("inpaint --mask ./mask.png", 1)]
    [InlineData("upscale --factor 2", 2)]
    [InlineData("upscale --factor 2 --psf gaussian", 2)]
    [InlineData("deblur --psf gaussian:0.5", 1)]
    [InlineData("deblur --psf ./kernel.png", 1)]
    public void EachCommandRestoresReportsAndPlots(string command, int factor)
    {
        Save("in.npy", Scene(1, noise: 15));
        Save("mask.png", Signals.Of(new(37, 45, 3), i => i % 29 == 0 ? 90 : 0).ConvertTo<byte>());
        Save("kernel.png", new NdArray<byte>(new(1, 3), [10, 200, 10]));
        JsonElement report = Report($"{command} ./in.npy --model goal -o ./out.npy --plot ./plot.svg");

        NdArray result = ArrayFile.Read(Folder["out.npy"]);
        AssertClose(Scene(1, noise: 0, factor), result, 0.07);
        Assert.Equal("goal", report.GetProperty("solver").GetString());
        Assert.True(report.GetProperty("converged").GetBoolean());
        Assert.Contains("Difference", File.ReadAllText(Folder["plot.svg"]));
    }

    [Fact]
    public void AModelFileServesAsTheModelAndAsTheAnalysisOperator()
    {
        PictureModel.Goal.Save(Folder["model.npz"]);
        Save("in.npy", Scene(1, noise: 15));
        Report("denoise ./in.npy --model goal -o ./a.npy");
        Report("denoise ./in.npy --model ./model.npz -o ./b.npy");
        Assert.Equal(ValuesOf("a.npy"), ValuesOf("b.npy"));

        NdArray named = Recover("./in.npy --analysis goal --weight 0.2 --tolerance 0.01");
        AssertClose(Scene(1, noise: 0), named, 0.07);
        AssertClose(named, Recover("./in.npy --analysis ./model.npz --weight 0.2 --tolerance 0.01"), 0);
    }

    [Theory]
    [InlineData("denoise ./in.npy --sigma -1", "--sigma needs")]
    [InlineData("denoise ./line.npy", "line.npy: A picture is")]
    [InlineData("denoise ./in.npy --model best", "--model needs")]
    [InlineData("denoise ./in.npy --model ./in.npy", "not a model")]
    [InlineData("denoise ./in.npy --exponent 2", "exponent")]
    [InlineData("denoise ./in.npy --stride 9", "stride")]
    [InlineData("inpaint ./in.npy", "--mask")]
    [InlineData("inpaint ./in.npy --mask ./edge.npy", "edge.npy: The mask is 1×2, but the picture is 37×45")]
    [InlineData("inpaint ./in.npy --mask ./in.npy", "No pixel is known")]
    [InlineData("upscale ./in.npy --factor 2.5", "--factor needs")]
    [InlineData("upscale ./in.npy --factor 1000", "1 to 16")]
    [InlineData("deblur ./in.npy --psf ./edge.npy", "edge.npy: The kernel sums to zero")]
    [InlineData("deblur ./in.npy --psf gaussian", "--psf needs")]
    [InlineData("deblur ./in.npy --psf gaussian:1e9", "deviation")]
    [InlineData("recover ./line.npy --analysis goal", "height × width")]
    public void BadInputNamesItsCauseAndWritesNothing(string line, string cause)
    {
        Save("in.npy", Scene(1, noise: 5));
        Save("line.npy", Signals.Steps);
        Save("edge.npy", new NdArray<double>(new(1, 2), [1, -1]));
        Ending ending = Run($"{line} -o ./out.npy");
        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
        Assert.False(File.Exists(Folder["out.npy"]));
    }

    /// <summary>A slanted edge, at a multiple of the usual size.</summary>
    private static NdArray<double> Scene(int channels, double noise, int factor = 1)
    {
        int width = factor * Frame[1];
        var shape = new Shape([factor * Frame[0], width, .. channels > 1 ? [channels] : Array.Empty<int>()]);
        double[] draws = new SeededRandom(1).Gaussian<double>(shape.Count);
        return Signals.Of(shape, i => 120 + (5 * (i % channels)) + (noise * draws[i])
            + (50 * Math.Tanh((((i / channels / width) + (i / channels % width) + 1.0) / factor) - 40)));
    }

    private double[] ValuesOf(string name) => ArrayFile.Read(Folder[name]).ConvertTo<double>().Values.ToArray();
}
