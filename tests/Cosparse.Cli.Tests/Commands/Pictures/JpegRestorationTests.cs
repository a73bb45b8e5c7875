using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli.Tests;

/// <summary>Pictures that have been through JPEG.</summary>
public sealed class JpegRestorationTests : ToolTest
{
    private static readonly string Fixtures = Path.Combine(AppContext.BaseDirectory, "Fixtures");

    // blurred-disc.jpg is this, blurred by a Gaussian of 1.6 pixels and saved by Pillow at quality 70.
    private static readonly NdArray<double> Disc = new(new Shape(96, 96), [.. Enumerable.Range(0, 96 * 96).Select(i =>
        40 + (i % 96) + (double.Hypot((i / 96) - 45, (i % 96) - 50) < 30 ? 90 : 0) + (15 * Math.Sin(i / 96 / 4.0)))]);

    public JpegRestorationTests()
    {
        File.Copy(Path.Combine(Fixtures, "blurred-disc.jpg"), Folder["a.jpg"]);
        CopyFixtures("Jpeg");
    }

    [Fact]
    public void DeblurringGainsAndDoesNotAmplifyTheBlocks()
    {
        Report("deblur ./a.jpg --psf gaussian:1.6 -o ./b.npy");

        double before = new Quality(ArrayFile.Read(Folder["a.jpg"]), Disc).RelativeError;
        AssertClose(Disc, ArrayFile.Read(Folder["b.npy"]), 0.8 * before);
    }

    [Theory]
    [InlineData("tiles.jpg")]
    [InlineData("tiles-turned.jpg")]
    public void DenoisingReadsTheQualityAndRemovesBlocksAndRinging(string file)
    {
        JsonElement report = Report($"denoise ./{file} -o ./b.npy"), noise = report.GetProperty("noise");

        Assert.Equal(
            ("jpeg", 20), (noise.GetProperty("kind").GetString(), noise.GetProperty("jpegQuality").GetInt32()));
        Assert.Equal(0, report.GetProperty("warnings").GetArrayLength());
        Assert.InRange(Psnr("b.npy") - Psnr(file), 1.2, 10);
    }

    [Theory]
    [InlineData("tiles.jpg", 0, 0)]
    [InlineData("tiles-turned.jpg", 0, 3)]
    public void TheGridIsFoundWhereverTheFilesOrientationLeavesIt(string file, int top, int left)
    {
        NdArray picture = ArrayFile.Read(Folder[file], out ArrayMetadata metadata);
        JpegQuantization stored = metadata.Jpeg;

        JpegNoise found = JpegNoise.Find(new(picture), stored).Jpeg;

        Assert.Equal(JpegQuantization.OfQuality(20).Luma, stored.Luma);
        Assert.Equal(JpegQuantization.OfQuality(20).Chroma, stored.Chroma);
        Assert.Equal(((1, 2), true, (top, left)), (stored.Subsampling, found.IsExact, found.Quantisation.Start));
    }

    [Fact]
    public void ACopyInAnotherFormatShowsItsBlocksUnlessTheyAreDenied()
    {
        Report("convert ./tiles.jpg -o ./copy.png");

        Assert.Equal(
            20, Report("denoise ./copy.png -o ./b.npy").GetProperty("noise").GetProperty("jpegQuality").GetInt32());
        Assert.InRange(Psnr("b.npy") - Psnr("copy.png"), 1, 10);
        Assert.False(
            Report("denoise ./tiles.jpg --jpeg none -o ./c.npy")
                .GetProperty("noise")
                .TryGetProperty("jpegQuality", out _));
        Assert.Equal(
            "white",
            Report("denoise ./tiles.jpg --sigma 5 -o ./c.npy").GetProperty("noise").GetProperty("kind").GetString());
    }

    [Fact]
    public void UpscalingDoesNotSharpenTheBlocks()
    {
        Report("upscale ./tiles.png --factor 2 -o ./truth.npy");
        Report("upscale ./tiles.jpg --factor 2 -o ./b.npy");
        Report("upscale ./tiles.jpg --factor 2 --jpeg none -o ./c.npy");

        Assert.InRange(Psnr("b.npy", "truth.npy") - Psnr("c.npy", "truth.npy"), 1, 10);
    }

    private double Psnr(string file, string truth = "tiles.png") =>
        new Quality(ArrayFile.Read(Folder[file]), ArrayFile.Read(Folder[truth]), 255).Psnr;
}
