using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli.Tests;

/// <summary>Pictures whose noise is not white, since they have been through JPEG.</summary>
public sealed class JpegRestorationTests : ToolTest
{
    private static readonly string Blurred = Path.Combine(AppContext.BaseDirectory, "Fixtures", "blurred-disc.jpg");

    // The fixture is this, blurred by a Gaussian of 1.6 pixels and saved by Pillow at quality 70.
    private static readonly NdArray<double> Disc = new(new Shape(96, 96), [.. Enumerable.Range(0, 96 * 96).Select(i =>
        40 + (i % 96) + (double.Hypot((i / 96) - 45, (i % 96) - 50) < 30 ? 90 : 0) + (15 * Math.Sin(i / 96 / 4.0)))]);

    public JpegRestorationTests() => File.Copy(Blurred, Folder["a.jpg"]);

    [Fact]
    public void DeblurringGainsAndDoesNotAmplifyTheBlocks()
    {
        Report("deblur ./a.jpg --psf gaussian:1.6 -o ./b.npy");

        double before = new Quality(ArrayFile.Read(Blurred), Disc).RelativeError;
        AssertClose(Disc, ArrayFile.Read(Folder["b.npy"]), 0.8 * before);

        // Told only the noise of rounding, it amplifies them.
        Report("deblur ./a.jpg --psf gaussian:1.6 --sigma 0.3 -o ./c.npy");
        Assert.InRange(new Quality(ArrayFile.Read(Folder["c.npy"]), Disc).RelativeError, before, 1);
    }

    [Fact]
    public void DenoisingSaysThatItsEstimateIsTooLow()
    {
        Assert.Contains("JPEG", Run("denoise ./a.jpg -o ./b.png").Error);
        Assert.DoesNotContain("JPEG", Run("denoise ./a.jpg --sigma 3 -o ./b.png").Error);
    }
}
