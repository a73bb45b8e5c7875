using Cosparse.IO;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

/// <summary>What is found of noise whose figures are known.</summary>
public sealed class FindNoiseTests
{
    private static readonly NdArray<double> Scene = Blobs(192, 208);

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(4, 12, 0)]
    [InlineData(0.5, 0, 100)]
    public void PhotonNoiseGivesItsGainAndItsReadNoiseOrOffset(double gain, double read, double offset)
    {
        NoiseModel found = Restore.FindNoise(Scene.Counted(gain).PlusNoise(read).Map(value => value + offset));

        Assert.Equal(NoiseKind.Photon, found.Kind);
        Assert.Equal(1, found.Gain.Value / gain, 0.12);
        Assert.Equal(read, found.ReadNoise.Value, 0.2 * read);
        Assert.Equal(offset, found.Offset.Value, 0.05 * offset);
        Assert.Equal(1, found.LevelAt(offset + 150) / Math.Sqrt((150 * gain) + (read * read)), 0.05);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(1)]
    [InlineData(50)]
    public void AnEvenFieldOfCountsIsKnownByItsSteps(double photons)
    {
        NoiseModel found = Restore.FindNoise(Scene.Map(_ => 7 * photons).Counted(gain: 7));
        Assert.Equal(7, found.Gain.Value, 0.7);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(3, 3)]
    public void CorrelatedNoiseGivesItsLevelAndItsDirections(int down, int across)
    {
        NoiseModel found = Restore.FindNoise(Scene.PlusGrain(10, down, across));

        Assert.Equal(NoiseKind.Correlated, found.Kind);
        Assert.Equal(10, found.Level, 1.2);
        Assert.Equal(1 - (1.0 / down), found.Correlation(1, 0), 0.08);
        Assert.Equal(1 - (1.0 / across), found.Correlation(0, 1), 0.08);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void WhiteNoiseStaysWhiteThoughItIsClipped(double sigma)
    {
        NoiseModel found = Restore.FindNoise(Scene.PlusNoise(sigma).InBytes());
        Assert.Equal((NoiseKind.White, 0), (found.Kind, found.HotPixels));
        Assert.Equal(1, found.Level / sigma, 0.06);
    }

    [Theory]
    [InlineData(0, 30)]
    [InlineData(0.5, 30)]
    [InlineData(2, 100)]
    public void AQuietBarDoesNotHideTheNoise(double itsOwn, int rows)
    {
        NdArray<double> picture = Scene.PlusNoise(15), bar = Scene.Map(_ => 60).PlusNoise(itsOwn, seed: 2);
        bar.Values[..(rows * Scene.Shape[1])].CopyTo(picture.Values);

        Assert.Equal(15, Restore.FindNoise(picture.InBytes()).Level, 1.2);
    }

    [Fact]
    public void ADrawingWithLonePointsHasNeitherNoiseNorHotPixels()
    {
        NdArray<double> chart =
            Of(new(128, 128), (row, column, _) => row % 31 == 9 || (row % 13, column % 17) == (3, 4) ? 200 : 0);
        Restoration result = Restore.Denoise(chart);

        Assert.Equal((NoiseKind.None, 0), (result.NoiseModel.Kind, result.NoiseModel.HotPixels));
        Assert.Equal(chart.Values(), result.Picture.Values());
    }

    [Theory]
    [InlineData(1e-20, 0)]
    [InlineData(1e30, 0)]
    [InlineData(3, -5000)]
    public void NothingDependsOnTheUnits(double scale, double shift)
    {
        NdArray<double> noisy = Scene.Counted(2).PlusNoise(6);
        Restoration plain =
            Restore.Denoise(noisy), other = Restore.Denoise(noisy.Map(value => (scale * value) + shift));

        Assert.Equal(1, other.NoiseModel.Gain.Value / scale / plain.NoiseModel.Gain.Value, 0.01);
        Arrays.AssertClose(plain.Picture, other.Picture.Map(value => (value - shift) / scale), 2e-3);
    }

    [Fact]
    public void StatedNoiseThatContradictsThePictureIsUsedWithBothFigures()
    {
        NdArray<double> white = Scene.PlusNoise(20), grain = Scene.PlusGrain(10, 3, 3), counts = Scene.Counted(4);

        Assert.Matches(@"level of 5, but the picture shows (19\.|20)", Warning(white, new() { Noise = 5 }));
        Assert.Matches(@"level of 60, but the picture shows (19\.|20)", Warning(white, new() { Noise = 60 }));
        Assert.Matches(
            @"correlation of 0.00 between neighbours, but the picture shows 0.[67]",
            Warning(grain, new() { Noise = 10 }));
        Assert.Contains("but the picture shows", Warning(counts, new() { Gain = 0.5 }));
        Assert.Equal(5, Restore.Denoise(white, new() { Noise = 5 }).Noise);
        Assert.Empty(Restore.Denoise(white, new() { Noise = 22 }).Warnings);
        Assert.Empty(Restore.Denoise(grain, new() { Noise = 10, Correlation = (0.65, 0.65) }).Warnings);
        Assert.Empty(Restore.Denoise(counts, new() { Gain = 4 }).Warnings);

        static string Warning(NdArray picture, RestoreOptions options) =>
            Assert.Single(
                Restore.Denoise(picture, options).Notices,
                notice => notice.Code.StartsWith("noise-", StringComparison.Ordinal)).Text;
    }

    [Fact]
    public void SettingsThatConflictAreRefused()
    {
        Assert.Contains("needs a gain", Refusal(() => new() { Offset = 100 }));
        Assert.Contains("correlation", Refusal(() => new() { Correlation = (0.5, 1) }));
        Assert.Contains(
            "both given and ignored",
            Refusal(() => new() { Jpeg = JpegQuantization.OfQuality(50), IgnoresJpeg = true }));
        Assert.Contains("quality", Refusal(() => new() { Jpeg = JpegQuantization.OfQuality(0) }));
        Assert.Contains("saturation", Refusal(() => new() { Saturation = double.NaN }));

        static string Refusal(Func<RestoreOptions> options) =>
            Assert.Throws<InvalidInputException>(() => Restore.Denoise(Scene, options())).Message;
    }
}
