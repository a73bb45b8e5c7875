using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

public sealed class NoiseLevelTests
{
    /// <summary>No part of this is flat: it is rough at every scale, and most of it has fine stripes too.</summary>
    private static readonly NdArray<double> Texture = MakeTexture();

    [Theory]
    [InlineData(10)]
    [InlineData(25)]
    [InlineData(50)]
    public void HoldsOnTexture(double noise) => Assert.Equal(1, Estimate(Texture.PlusNoise(noise))[0] / noise, 0.05);

    [Theory]
    [InlineData(5, 1, 255)]
    [InlineData(250, 1, 255)]
    [InlineData(10, 3, 255)]
    [InlineData(245, 1, 4080)]
    public void HoldsWhereMuchOfTheNoiseIsClipped(double level, int channels, double white)
    {
        NdArray<double> noisy = Of(new(128, 128, channels), (row, _, _) => level + (row / 32)).PlusNoise(25);
        NdArray clipped = noisy.Map(value => Math.Round(Math.Clamp(value, 0, 255) * white / 255)).ConvertTo<ushort>();
        Assert.All(Estimate(clipped), each => Assert.Equal(1, each / (25 * white / 255), 0.06));
    }

    [Fact]
    public void IgnoresAFlatFrameAndMissingPixels()
    {
        NdArray<double> frame = Of(Texture.Shape, (row, _, _) => row is < 60 or > 140 ? 1 : 0);
        NdArray<double> noisy = Shapes(192, 192).PlusNoise(12);
        Assert.Equal(12, Estimate(noisy.Erased(frame, 100))[0], 0.7);
        Assert.Equal(12, Estimate(noisy.Erased(Scattered(noisy.Shape, 0.02), double.NaN))[0], 0.7);
        Assert.Equal(12, Estimate(noisy.Erased(Scattered(noisy.Shape, 0.8), double.NaN))[0], 1.2);
    }

    [Fact]
    public void FindsLittleInACleanTexture() => Assert.InRange(Estimate(Texture)[0], 0, 1.5);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void HoldsOnASmallPicture(int seed) =>
        Assert.Equal(1, Estimate(Arrays.Gaussian(seed, new(48, 48)))[0], 0.07);

    [Fact]
    public void FindsNoneInADrawing() => Assert.Equal(
        0, Estimate(Of(new(96, 96), (row, column, _) => (row * column % 31) is 3 or 7 || row % 9 == 0 ? 0 : 255))[0]);

    [Fact]
    public void TellsNoiseInTheBrightnessFromNoiseInTheColour()
    {
        NdArray<double> grain = Arrays.Gaussian(1, new(128, 128));
        double[] noises = Estimate(Of(new(128, 128, 3), (row, column, channel) =>
            (channel * row) + (10 * grain.Values[(128 * row) + column])));
        Assert.Equal(10 * Math.Sqrt(3), noises[0], 0.7);
        Assert.InRange(noises[1] + noises[2], 0, 0.1);
    }

    private static double[] Estimate(NdArray array)
    {
        var picture = new Picture(array);
        return Array.ConvertAll(
            NoiseLevel.OfPlanes(picture, picture.Statistics.Missing), noise => noise.Level * picture.Statistics.Unit);
    }

    private static NdArray<double> MakeTexture()
    {
        double[][] octaves = [.. Enumerable.Range(0, 4)
            .Select(i => Arrays.Gaussian(i + 5, new(96 >> i, 96 >> i)).Resized(192, 192).Values())];
        return Of(new(192, 192), (row, column, _) =>
            octaves.Sum(octave => 15 * octave[(192 * row) + column])
            + (column < 130 ? 25 * Math.Sin((1.9 * row) + (1.3 * column)) : 0));
    }
}
