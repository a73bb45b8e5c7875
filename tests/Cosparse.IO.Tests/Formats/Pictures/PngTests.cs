using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.IO.Tests;

public sealed class PngTests
{
    [Theory]
    [InlineData("rgba8.png", typeof(byte), 4, 1)]
    [InlineData("grey-alpha8.png", typeof(byte), 2, 1)]
    [InlineData("rgb16.png", typeof(ushort), 3, 1000)]
    public void KeepsDepthAndChannels(string file, Type type, int channels, double scale)
    {
        double[] expected = [.. Enumerable.Range(0, 24).Where(i => i % 4 < channels).Select(i => scale * i)];
        NdArray picture = Samples.Read(file);
        Assert.Equal(type, picture.ElementType);
        Samples.AssertSameValues(new NdArray<double>(new(2, 3, channels), expected), picture);
    }

    [Fact]
    public void ScalesOneBitGreyToBytes() =>
        Samples.AssertSameValues(new NdArray<byte>(new(2, 3), [0, 255, 0, 255, 0, 255]), Samples.Read("grey1.png"));

    [Fact]
    public void ExpandsPalettesWithAlphaOnlyWhereItIsUsed()
    {
        Samples.AssertSameValues(
            new NdArray<byte>(new(1, 2, 3), [10, 20, 30, 40, 50, 60]), Samples.Read("palette.png"));
        Samples.AssertSameValues(
            new NdArray<byte>(new(1, 2, 4), [10, 20, 30, 0, 40, 50, 60, 255]), Samples.Read("palette-alpha.png"));
    }

    [Fact]
    public void ReadsAllOfPngSuiteAndInterlacingChangesNothing()
    {
        string[] files = Directory.GetFiles(PublicData.PathOf("formats/png"), "*.png");
        Dictionary<string, NdArray> pictures = files.ToDictionary(Path.GetFileNameWithoutExtension, ArrayFile.Read);
        string[] interlaced =
            [.. pictures.Keys.Where(name => name is ['b', 'a', 's', 'i', ..] or ['s', _, _, 'i', ..])];
        Assert.Equal(33, interlaced.Length);
        Assert.All(interlaced, name => Samples.AssertSameValues(pictures[$"{name[..3]}n{name[4..]}"], pictures[name]));
        Assert.Equal([0, 85, 170, 255], pictures["basn0g02"].ConvertTo<int>().Values.ToArray().Distinct().Order());
    }

    [Fact]
    public void WritesAMaskInBlackAndWhite()
    {
        using var folder = new TemporaryFolder();
        ArrayFile.Write(folder["mask.png"], new NdArray<bool>(new(1, 2), [true, false]));
        Samples.AssertSameValues(new NdArray<byte>(new(1, 2), [255, 0]), ArrayFile.Read(folder["mask.png"]));
    }
}
