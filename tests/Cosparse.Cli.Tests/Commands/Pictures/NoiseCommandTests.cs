using System.Text.Json;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Tasks;
using Cosparse.Tests;

namespace Cosparse.Cli.Tests;

/// <summary>The noise in the tool's options, report and plot, and on real pictures.</summary>
public sealed class NoiseCommandTests : ToolTest
{
    private const int Side = 128;

    public NoiseCommandTests() => Save("a.tif", Exposure(seed: 1));

    [Fact]
    public void TheReportTheSummaryAndThePlotSayWhatWasFound()
    {
        JsonElement noise = Report("denoise ./a.tif -o ./b.tif --plot ./b.svg").GetProperty("noise");

        Assert.Equal("photon", noise.GetProperty("kind").GetString());
        Assert.Equal(4, noise.GetProperty("gain").GetDouble(), 0.4);
        Assert.Equal(500, noise.GetProperty("offset").GetDouble(), 25.0);
        Assert.Matches(
            @"photon noise of gain [34][.\d]* above an offset of [45]\d\d", Run("denoise ./a.tif -o ./b.tif").Error);
        Assert.All(
            (string[])["Noise: photon", "measured", "cycles per pixel"],
            text => Assert.Contains(text, File.ReadAllText(Folder["b.svg"])));
    }

    [Theory]
    [InlineData("--gain 4 --offset 500", "offset", 500)]
    [InlineData("--gain 4 --sigma 3", "readNoise", 3)]
    [InlineData("--saturation 900", "saturation", 900)]
    [InlineData("--jpeg 90", "jpegQuality", 90)]
    [InlineData("--sigma 30 --correlation 0,0.5", "level", 30)]
    public void EachPartCanBeStated(string options, string field, double value) =>
        Assert.Equal(
            value,
            Report($"denoise ./a.tif -o ./b.tif {options}").GetProperty("noise").GetProperty(field).GetDouble(),
            1e-6);

    [Theory]
    [InlineData("denoise ./a.tif --correlation 0,5", "such as 0.5")]
    [InlineData("denoise ./a.tif --correlation 1.5", "correlation")]
    [InlineData("denoise ./a.tif --jpeg 0", "--jpeg")]
    [InlineData("denoise ./a.tif --hot-pixels yes", "remove")]
    [InlineData("denoise ./a.tif --offset 100", "needs a gain")]
    [InlineData("learn ./a.tif --repeats", "at least two exposures")]
    [InlineData("learn ./a.tif --kind cascade --grey", "needs --kind camera")]
    [InlineData("learn ./a.tif --kind goal --repeats", "needs --kind camera")]
    [InlineData("learn ./a.tif --kind camera --start cascade", "cannot go on from")]
    public void WhatMakesNoSenseIsRefused(string line, string cause)
    {
        Ending ending = Run($"{line} -o ./b.npz");
        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
    }

    [Fact]
    public void AFolderOfExposuresAndAStackOfThemTrainTheSameModel()
    {
        const string Settings = "--repeats --iterations 3 --batch 2 --levels 012";
        NdArray<ushort>[] exposures = [Exposure(1), Exposure(2), Exposure(3)];
        Directory.CreateDirectory(Folder["field"]);
        Array.ForEach([0, 1, 2], i => Save($"field/{i}.png", exposures[i]));
        Save(
            "stack.tif",
            new NdArray<ushort>(new(3, Side, Side), [.. exposures.SelectMany(each => each.Values.ToArray())]));

        Report($"learn ./field -o ./m.npz {Settings} --threads 1");
        Assert.True(
            Report($"learn ./stack.tif -o ./n.npz {Settings} --plot ./n.png")
                .GetProperty("parameters")
                .GetProperty("repeats")
                .GetBoolean());

        Assert.Equal(BytesOf("m.npz"), BytesOf("n.npz"));
        Assert.Equal(CascadeKind.Grey, ((CascadeModel)PictureModel.Load(Folder["m.npz"])).Kind);
        Report("deblur ./a.tif --psf gaussian:0.7 --model ./m.npz -o ./b.tif");
    }

    [Theory]
    [InlineData("--grey", CascadeKind.Grey)]
    [InlineData("", CascadeKind.Color)]
    public void ACameraCascadeResumesToTheSameBytesAndServesGreyAndColour(string grey, CascadeKind kind)
    {
        const string Settings = "--kind camera --levels 0 --filters 16 --batch 2 --iterations 14 --rate 0.01";
        string learn = $"learn ./a.tif -o ./m.npz {Settings} {grey}".Trim();
        Report($"{learn} --plot ./m.svg");
        byte[] whole = BytesOf("m.npz");
        var interruption = new Interruption(isKilled: false);
        var learner = new CascadeLearner
        {
            Kind = kind,
            Levels = "0",
            FilterCount = 16,
            BatchSize = 2,
            Iterations = 14,
            Rate = 0.01,
            Checkpoint = Folder["m.npz.checkpoint"],
        };
        Assert.ThrowsAny<SystemException>(
            () => learner.Learn([Exposure(1)], interruption, TestContext.Current.CancellationToken));

        Assert.Equal(Interruption.Iteration, Report(learn).GetProperty("resumedAt").GetInt32());
        Assert.Equal(whole, BytesOf("m.npz"));
        Save("colour.npy", Pictures.Join([Exposure(1), Exposure(2), Exposure(3)]));
        Assert.All((string[])["a.tif", "colour.npy"], file =>
        {
            Report($"denoise ./{file} --model ./m.npz -o ./b.npy");
            Assert.InRange(
                new Quality(ArrayFile.Read(Folder["b.npy"]), ArrayFile.Read(Folder[file])).RelativeError, 1e-4, 0.05);
        });
    }

    [Theory]
    [InlineData("camera/d800_iso3200_1", "correlated", 6)]
    [InlineData("fluorescence/Confocal_FISH", "photon", 9)]
    [InlineData("fluorescence/WideField_BPAE_B", "photon", 7)]
    public void RealExposuresComeCloseToTheMeanOfMany(string name, string kind, double gain)
    {
        NdArray noisy = ArrayFile.Read(PublicData.PathOf($"images/{name}_real.png")), mean = ArrayFile.Read(
            PublicData.PathOf($"images/{name}_mean.png"));
        Save("real.png", noisy);

        Assert.Equal(
            kind, Report("denoise ./real.png -o ./b.npy").GetProperty("noise").GetProperty("kind").GetString());
        Assert.InRange(
            new Quality(ArrayFile.Read(Folder["b.npy"]), mean, 255).Psnr - new Quality(noisy, mean, 255).Psnr,
            gain,
            20);
    }

    /// <summary>Steps of light, with the noise of photons of gain 4 above an offset of 500.</summary>
    private static NdArray<ushort> Exposure(int seed) =>
        new(new(Side, Side), [.. new SeededRandom(seed).Gaussian<double>(Side * Side)
        .Select((draw, i) => (Light: 40 + (i % Side / 32 * 150) + (i / Side), Draw: draw))
        .Select(pixel => (ushort)Math.Round(500 + pixel.Light + (pixel.Draw * Math.Sqrt(4 * pixel.Light))))]);
}
