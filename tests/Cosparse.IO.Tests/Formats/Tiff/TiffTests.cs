using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.IO.Tests;

public sealed class TiffTests
{
    [Theory]
    [InlineData("tiles.tif", 0)]
    [InlineData("planes.tif", 0)]
    [InlineData("lzw.tif", 0)]
    [InlineData("packbits.tif", 0)]
    [InlineData("jpeg.tif", 1.5)]
    public void ReadsEachLayoutAndCompression(string file, double tolerance) =>
        Assert.InRange(Samples.Distance(Samples.Slope, Samples.Read(file)), 0, tolerance);

    [Fact]
    public void ReadsWideSamplesAndFax()
    {
        Samples.AssertSameValues(Samples.Ramp, Assert.IsType<NdArray<double>>(Samples.Read("big-endian.tif")));
        Samples.AssertSameValues(Samples.Complex(Samples.Ramp), Samples.Read("complex.tif"));
        int[] triangle = [.. Enumerable.Range(0, 19 * 21).Select(i => i / 21 > i % 21 ? 255 : 0)];
        Samples.AssertSameValues(new NdArray<int>(new(19, 21), triangle), Samples.Read("fax.tif"));
    }

    [Theory]
    [InlineData("imagej.tif")]
    [InlineData("ome.tif")]
    public void AMicroscopesStackHasItsAxesAndPixelSize(string file)
    {
        NdArray stack = Samples.Read(file, out ArrayMetadata metadata);
        Samples.AssertSameValues(new NdArray<int>(new(2, 3, 4, 5), [.. Enumerable.Range(0, 120)]), stack);
        Assert.Equal((4 * 25400, 4 * 25400), metadata.PixelsPerInch);
    }

    [Fact]
    public void WritesBigTiff()
    {
        using var file = new MemoryStream();
        var writer = new TiffWriter(file, Samples.Ramp.Shape, Samples.Ramp, ArrayMetadata.OfVolume, alwaysBig: true);
        writer.Append(Samples.Ramp);
        writer.End();
        Assert.Equal(43, file.ToArray()[2]);
        Samples.AssertSameValues(Samples.Ramp, Samples.Read(file.ToArray()));
    }

    [Theory]
    [InlineData("minisblack-1c-8b.tiff", "minisblack-1c-8b.pgm")]
    [InlineData("rgb-3c-8b.tiff", "rgb-3c-8b.ppm")]
    [InlineData("issue_69_lzw.tiff", "issue_69_packbits.tiff")]
    [InlineData("BigTIFF.tif", "BigTIFFMotorola.tif")]
    public void PublicFilesOfOnePictureAgree(string first, string second) => Samples.AssertSameValues(
        ArrayFile.Read(PublicData.PathOf($"formats/tiff/{first}")),
        ArrayFile.Read(PublicData.PathOf($"formats/tiff/{second}")));
}
