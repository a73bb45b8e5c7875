using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

/// <summary>The four tasks under noise that is not white, with no setting given.</summary>
public sealed class RealNoiseTests
{
    private static readonly NdArray<double> Scene = Blobs(128, 144), Colours = Blobs(128, 144, 3);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void GrainIsRemovedBetterThanAtAnyLevelOfWhiteNoise(bool isColour)
    {
        NdArray<double> clean = isColour ? Colours : Scene, noisy = clean.PlusGrain(10, 2, 3);
        double byHand =
            ((double[])[10, 15, 22]).Max(level => Psnr(Restore.Denoise(noisy, new() { Noise = level }).Picture, clean));

        Assert.InRange(Psnr(Restore.Denoise(noisy).Picture, clean), Math.Max(byHand, Psnr(noisy, clean) + 5), 60);
    }

    [Fact]
    public void ColourIsRestoredBetterTogetherThanChannelByChannel()
    {
        NdArray<double> noisy = Colours.PlusNoise(30);
        NdArray apart = Pictures.Join([.. Pictures.Split(noisy).Select(channel => Restore.Denoise(channel).Picture)]);

        Assert.InRange(Psnr(Restore.Denoise(noisy).Picture, Colours) - Psnr(apart, Colours), 1, 10);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(3)]
    [InlineData(100)]
    public void CountsKeepTheirLightInTheDarkAndInTheBright(double peak)
    {
        NdArray<double> rates = Blobs(256, 256).Times(peak / 255), counts = rates.Counted();
        double[] result = Restore.Denoise(counts).Picture.Values(), truth = rates.Values(), given = counts.Values();
        int[] bright = [.. Enumerable.Range(0, truth.Length).Where(i => truth[i] > peak / 2)];

        Assert.InRange(result.Min(), 0, peak);
        Assert.Equal(1, result.Sum() / given.Sum(), 1e-6);
        Assert.Equal(1, bright.Sum(i => result[i]) / bright.Sum(i => given[i]), peak < 1 ? 0.1 : 0.03);
        Assert.InRange(
            Arrays.RelativeError(Arrays.Vector(result), Arrays.Vector(truth)),
            0,
            Arrays.RelativeError(counts, rates) / 4);
    }

    [Fact]
    public void CountsKeepTheirLightWhenTheyAreSaidToBeGaussian()
    {
        NdArray counts = Scene.Map(_ => 1).Counted().InBytes();
        Assert.Equal(counts.Mean(), Restore.Denoise(counts, new() { Noise = 1 }).Picture.Mean(), 1e-4);
    }

    [Fact]
    public void StainsAreRestoredEachWithItsOwnNoiseAndAnEmptyChannelStaysEmpty()
    {
        NdArray<double> other =
            Of(Scene.Shape, (row, column, _) => Scene.Values[^(1 + (row * Scene.Shape[1]) + column)]);
        NdArray<double>[] stains = [Scene.Counted(1), other.Counted(12), Scene.Times(0)];

        NdArray<double>[] result = Pictures.Split(Restore.Denoise(Pictures.Join(stains)).Picture);

        Assert.All(
            Enumerable.Range(0, 3),
            channel => Assert.Equal(Restore.Denoise(stains[channel]).Picture.Values(), result[channel].Values()));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.002)]
    public void DeadAndHotPixelsCostLittle(double share)
    {
        NdArray<double> noisy =
            Scene.Map(value => 40 + (0.6 * value)).PlusNoise(8), clean = Scene.Map(value => 40 + (0.6 * value));
        var random = new Random(1);
        NdArray spotted = noisy.Map(value => random.NextDouble() < share ? 255 * random.Next(2) : value).InBytes();

        Restoration result = Restore.Denoise(spotted);

        Assert.Equal(1, result.NoiseModel.HotPixels / (share * Scene.Shape.Count), 0.35);
        Assert.InRange(Psnr(result.Picture, clean) - Psnr(Restore.Denoise(noisy).Picture, clean), -1.5, 0.1);
        Assert.Contains(result.Notices, notice => notice.Code == "hot-pixels");
        Assert.Equal(0, Restore.Denoise(spotted, new() { FindsHotPixels = false }).NoiseModel.HotPixels);
    }

    [Fact]
    public void OneHotPixelGoesAndAStarStays()
    {
        const int Hot = (30 * 144) + 40, Star = (90 * 144) + 100;
        NdArray<double> sky = Of(
            Scene.Shape,
            (row, column, _) => 50 + (3000 * Math.Exp(-Math.Pow(double.Hypot(row - 90, column - 100) / 0.6, 2) / 2)));
        NdArray<double> frame = sky.Counted();
        frame.Values[Hot] = 3000;

        double[] result = Restore.Denoise(frame).Picture.Values();

        Assert.Equal(50, result[Hot], 10.0);
        Assert.Equal(3050, result[Star], 400.0);
    }

    [Fact]
    public void InpaintingRemovesGrainToo()
    {
        NdArray<double> mask = Scattered(Scene.Shape, 0.1), noisy = Scene.PlusGrain(15, 2, 2);
        double whole = Psnr(Restore.Denoise(noisy).Picture, Scene);

        Assert.Equal(whole, Psnr(Restore.Inpaint(noisy.Erased(mask, 0), mask).Picture, Scene), 1.0);
    }

    [Fact]
    public void UpscalingAndDeblurringDoNotSharpenGrain()
    {
        NdArray<double> kernel =
            PointSpread.Gaussian(2), inner = Scene.Inner(8), soft = Scene.Blurred(kernel, 8).PlusGrain(6, 2, 2);
        NdArray<double> large = Blobs(192, 192), small = large.Resized(96, 96).PlusGrain(8, 2, 2);

        Assert.InRange(
            Psnr(Restore.Deblur(soft, kernel).Picture, inner), Psnr(Restore.Denoise(soft).Picture, inner) + 1, 60);
        Assert.InRange(Psnr(Restore.Upscale(small, 2).Picture, large), Psnr(small.Resized(192, 192), large) + 3, 60);
    }

    [Fact]
    public void OtherPriorsAreToldOfPhotonNoiseToo()
    {
        NdArray<double> counts = Scene.Counted(8);
        var options = new RestoreOptions { Model = PictureModel.Goal };
        Restoration found =
            Restore.Denoise(counts, options), white = Restore.Denoise(counts, options with { Noise = found.Noise });

        Assert.Equal(NoiseKind.Photon, found.NoiseModel.Kind);
        Assert.InRange(Psnr(found.Picture, Scene) - Psnr(white.Picture, Scene), 1, 20);
    }

    [Theory]
    [InlineData("denoise")]
    [InlineData("inpaint")]
    [InlineData("upscale")]
    [InlineData("deblur")]
    public void TheColourOfTransparentPixelsHasNoEffectOnTheOthers(string task)
    {
        static bool IsHidden(int row, int column) => double.Hypot(row - 20, column - 24) > 17;
        NdArray<double> noisy = Shapes(40, 48, 4).PlusNoise(6);
        double[] Visible(double hidden)
        {
            NdArray<double> picture = Of(noisy.Shape, (row, column, channel) =>
                channel == 3 ? (IsHidden(row, column) ? 0 : 200)
                : IsHidden(row, column) ? hidden * channel
                : noisy.Values[(((row * 48) + column) * 4) + channel]);
            NdArray result = (task switch
            {
                "denoise" => Restore.Denoise(picture),
                "inpaint" => Restore.Inpaint(
                    picture, Of(new(40, 48), (row, column, _) => row == 20 && !IsHidden(row, column) ? 1 : 0)),
                "upscale" => Restore.Upscale(picture, 2),
                _ => Restore.Deblur(picture, PointSpread.Gaussian(1)),
            }).Picture;
            return [.. result.Values().Chunk(4).Where(pixel => pixel[3] > 0).SelectMany(pixel => pixel)];
        }

        Assert.Equal(Visible(0), Visible(500));
    }
}
