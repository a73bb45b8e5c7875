using System.Text;
using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.IO.Tests;

/// <summary>JPEG, BMP and Netpbm.</summary>
public sealed class PictureTests
{
    [Theory]
    [InlineData("colour.bmp", 0)]
    [InlineData("colour.ppm", 0)]
    [InlineData("progressive.jpg", 2)]
    [InlineData("turned.jpg", 2)]
    public void ReadsWhatPillowWroteUpright(string file, double tolerance) =>
        Assert.InRange(Samples.Distance(Samples.Slope, Samples.Read(file)), 0, tolerance);

    [Fact]
    public void APaletteOfGreysInABmpIsGrey() =>
        Samples.AssertSameValues(Pictures.Slice(Samples.Slope, 2, 0), Samples.Read("grey.bmp"));

    [Theory]
    [InlineData("P1 2 1 10", 0, 255)]
    [InlineData("P4 2 1\n@", 255, 0)]
    [InlineData("P2\n# A comment\n2 1\n15\n5 15\n", 85, 255)]
    [InlineData("P2 2 1 4095 7 4000", 7, 4000)]
    [InlineData("P5 2 1 255\n\n ", 10, 32)]
    [InlineData("P5 2 1 65535\n\u0001\u0002\u0000\u0003", 258, 3)]
    public void ReadsEachKindOfNetpbm(string text, params int[] values) =>
        Samples.AssertSameValues(new NdArray<int>(new(1, 2), values), Samples.Read(Encoding.ASCII.GetBytes(text)));

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(8)]
    public void EachOrientationOfAPublicPhotoComesUpright(int orientation) => Assert.InRange(
        Samples.Distance(
            ArrayFile.Read(PublicData.PathOf("formats/jpeg/Portrait_1.jpg")),
            ArrayFile.Read(PublicData.PathOf($"formats/jpeg/Portrait_{orientation}.jpg"))),
        0,
        6);
}
