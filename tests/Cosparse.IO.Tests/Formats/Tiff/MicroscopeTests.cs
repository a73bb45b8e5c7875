using System.Text;
using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.IO.Tests;

/// <summary>TIFFs of ImageJ, OME and MetaMorph, which tifffile reads as 0 to 119 in order.</summary>
public sealed class MicroscopeTests : IDisposable
{
    private const double QuarterMicron = 4 * 25400;

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ome-order.tif", "2×3×4×5", "")]
    [InlineData("ome-images.tif", "2×4×5", "series1, series2")]
    [InlineData("ome-images.tif:series1", "2×4×5", "")]
    [InlineData("ome-images.tif:series2", "2×3×4×5", "")]
    [InlineData("ome-part0.tif", "2×3×4×5", "spread over 2 files")]
    [InlineData("ome-part1.tif", "2×3×4×5", "spread over 2 files")]
    [InlineData("metamorph.stk", "6×4×5", "")]
    [InlineData("imagej-green.tif", "2×3×4×5", "")]
    [InlineData("imagej-inverted.tif", "2×3×4×5", "")]
    [InlineData("imagej-order.tif", "2×3×4×5", "")]
    [InlineData("imagej-indexed.tif", "2×3×4×5", "palette of a colour picture")]
    [InlineData("imagej-short.tif", "5×4×5", "states 2×3 planes, but 5 were found")]
    public void EachPlaneIsInItsPlaceWithItsStoredValues(string source, string shape, string warning) =>
        AssertCountsUp(Samples.Read(source, out ArrayMetadata metadata), shape, metadata, warning);

    [Theory]
    [InlineData("ome-order.tif")]
    [InlineData("metamorph.stk")]
    public void ThePixelSizeIsRead(string file)
    {
        Samples.Read(file, out ArrayMetadata metadata);
        Assert.Equal((QuarterMicron, QuarterMicron), metadata.PixelsPerInch);
    }

    [Theory]
    [InlineData("", "", "'ome-part1.tif', which is not beside it")]
    [InlineData("</Pixels>", "</Pixelz>", "OME-XML is damaged")]
    [InlineData("ome-part1.tif", "../outer1.tif", "which is not beside it")]
    public void AFileWithoutItsSetGivesItsOwnPlanesAndSaysSo(string text, string replacement, string warning)
    {
        Directory.CreateDirectory(_folder["set"]);
        File.WriteAllBytes(_folder["outer1.tif"], Samples.Bytes("ome-part1.tif"));
        string file = Encoding.Latin1.GetString(Samples.Bytes("ome-part0.tif"));
        File.WriteAllText(_folder["set/a.tif"], text == "" ? file : file.Replace(text, replacement), Encoding.Latin1);
        AssertCountsUp(ArrayFile.Read(_folder["set/a.tif"], out ArrayMetadata metadata), "3×4×5", metadata, warning);
    }

    [Theory]
    [InlineData(2, 3, "2×3×8×10", 4, 2, "spacing=3.0 finterval=2.0 xorigin=8 slices=3")]
    [InlineData(1, 2, "2×6×8×5", 2, 2, "spacing=1.5 finterval=2.0 xorigin=4 slices=6 images=12")]
    [InlineData(0, 3, "4×3×4×10", 4, 1, "spacing=3.0 finterval=1 xorigin=8 frames=4 images=12")]
    public void AnEnlargedStackInPixelsKeepsItsProportions(
        int first, int second, string shape, double across, double down, string lines)
    {
        int[] sizes = [.. Samples.Read("imagej-pixel.tif", out ArrayMetadata metadata).Shape.Sizes];
        (sizes[first], sizes[second]) = (2 * sizes[first], 2 * sizes[second]);
        ArrayFile.Write(_folder["out.tif"], new NdArray<short>(new(sizes)), metadata.Enlarged(2, first, second));

        Assert.Equal(shape, $"{ArrayFile.Read(_folder["out.tif"], out ArrayMetadata kept).Shape}");
        Assert.Equal(((across, down), null), (kept.ImageJ.PixelsPerUnit, kept.PixelsPerInch));
        Assert.Empty($"unit=pixel {lines}".Split(' ').Except(kept.ImageJ.Text.Split('\n')));
    }

    [Fact]
    public void OnlyTheEnlargedSideHasFinerPixels()
    {
        Samples.Read("imagej.tif", out ArrayMetadata metadata);
        Assert.Equal((QuarterMicron, 3 * QuarterMicron), metadata.Enlarged(3, 1, 2).PixelsPerInch);
    }

    private static void AssertCountsUp(NdArray array, string shape, ArrayMetadata metadata, string warning)
    {
        Assert.Equal(shape, $"{array.Shape}");
        Assert.Equal(Enumerable.Range(0, array.Shape.Count), array.ConvertTo<int>().Values.ToArray());
        Assert.Equal(warning == "", metadata.Notices is []);
        Assert.Contains(warning, string.Concat(metadata.Notices));
    }
}
