using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Solvers;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

/// <summary>Denoising with the default model, and with it all that the pipeline promises of any task.</summary>
public sealed class DenoiseTests
{
    private static readonly NdArray<double> Clean = Shapes(61, 67), Noisy = Clean.PlusNoise(20);

    [Fact]
    public void RemovesMostOfTheNoiseAndLeavesItsInputAlone()
    {
        double[] before = Noisy.Values();
        Restoration result = Restore.Denoise(Noisy);
        Assert.InRange(Psnr(result.Picture, Clean) - Psnr(Noisy, Clean), 10, 30);
        Assert.InRange(result.Noise, 18.5, 21.5);
        Assert.Equal(Vectors<double>.Distance(result.Picture.Values(), before), result.Residual, 0.01);
        Assert.True(result.Converged);
        Assert.Empty(result.Warnings);
        Assert.Equal(before, Noisy.Values());
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1e-3, 1e6)]
    [InlineData(-1, 0)]
    public void FollowsTheUnits(double scale, double offset)
    {
        NdArray other = Restore.Denoise(Noisy.Map(value => (scale * value) + offset)).Picture;
        Arrays.AssertClose(Restore.Denoise(Noisy).Picture, other.Map(value => (value - offset) / scale), 2e-4);
    }

    [Fact]
    public void GainsMoreOnColourThanChannelByChannelAndKeepsAlpha()
    {
        NdArray<double> clean = Shapes(61, 67, 4), noisy = clean.PlusNoise(20);
        NdArray<double>[] together = Pictures.Split(Restore.Denoise(noisy).Picture), channels = Pictures.Split(noisy);
        NdArray apart = Pictures.Join([.. channels[..3].Select(channel => Restore.Denoise(channel).Picture)]);
        NdArray truth = Pictures.Join(Pictures.Split(clean)[..3]);
        Assert.InRange(Psnr(Pictures.Join(together[..3]), truth) - Psnr(apart, truth), 1, 10);
        Assert.Equal(channels[3].Values(), together[3].Values());
    }

    [Fact]
    public void TreatsThreeEqualChannelsAsGrey()
    {
        var options = new RestoreOptions { Noise = 20 };
        NdArray result = Restore.Denoise(Pictures.Join([Noisy, Noisy, Noisy]), options).Picture;
        double[] grey = Restore.Denoise(Noisy, options).Picture.Values();
        Assert.All(Pictures.Split(result), channel => Assert.Equal(grey, channel.Values()));
    }

    [Theory]
    [InlineData(double.NaN, 0)]
    [InlineData(double.NegativeInfinity, 1)]
    public void FillsPixelsThatAreNotFinite(double value, int warnings)
    {
        Restoration result = Restore.Denoise(Noisy.Erased(Scattered(Noisy.Shape, 0.03), value));
        Assert.InRange(Psnr(result.Picture, Clean) - Psnr(Noisy, Clean), 10, 30);
        Assert.All(result.Picture.Values(), each => Assert.True(double.IsFinite(each)));
        Assert.Equal(warnings, result.Warnings.Count);
    }

    [Fact]
    public void UndoesTheBiasOfClipping()
    {
        NdArray<double> clean = Of(new(64, 96), (_, column, _) => column < 32 ? 8 : column < 64 ? 120 : 247);
        Restoration result = Restore.Denoise(clean.PlusNoise(30).Map(Math.Round).ConvertTo<byte>());
        double MeanFrom(int left) => result.Picture.Values().Where((_, i) => i % 96 - left is >= 0 and < 24).Average();

        // Clipping moves these means by 8.4.
        Assert.Equal(8, MeanFrom(0), 2.0);
        Assert.Equal(247, MeanFrom(72), 2.0);
        Assert.IsType<NdArray<float>>(result.Picture);
        Assert.Equal(result.Picture.Values().Select(each => Math.Round(each)), result.InInputDepth().Values());
        Assert.IsType<NdArray<byte>>(result.InInputDepth());
    }

    [Fact]
    public void LeavesACleanPictureAllButUnchanged()
    {
        NdArray rounded = Clean.Map(Math.Round);
        Assert.InRange(Psnr(Restore.Denoise(rounded).Picture, rounded), 55, double.PositiveInfinity);
        Assert.Equal(Noisy.Values(), Restore.Denoise(Noisy, new() { Noise = 0 }).Picture.Values());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 40)]
    [InlineData(5, 3)]
    [InlineData(2, 9, 3)]
    [InlineData(20, 20, 1)]
    public void TakesConstantAndTinyPicturesInEveryTask(params int[] sizes)
    {
        NdArray<double> constant = Of(new(sizes), (_, _, channel) => 7 + channel), varied = constant.PlusNoise(1);
        NdArray mask = Of(new(sizes.AsSpan(..2)), (row, column, _) => (row + column) % 2);
        Func<NdArray, double?, Restoration>[] tasks =
        [
            (picture, noise) => Restore.Denoise(picture, new() { Noise = noise }),
            (picture, noise) => Restore.Inpaint(picture, mask, new() { Noise = noise }),
            (picture, noise) => Restore.Upscale(picture, 2, null, new() { Noise = noise }),
            (picture, noise) => Restore.Deblur(picture, PointSpread.Gaussian(0.5), new() { Noise = noise }),
        ];
        foreach (Func<NdArray, double?, Restoration> task in tasks)
        {
            NdArray flat = task(constant, 1).Picture;
            Assert.Equal(Of(flat.Shape, (_, _, channel) => 7 + channel).Values(), flat.Values());
            Assert.All(task(varied, null).Picture.Values(), value => Assert.InRange(value, -5, 20));
            Assert.All(task(varied, 1).Picture.Values(), value => Assert.InRange(value, 4, 12));
        }
    }

    [Fact]
    public void KeepsToBoundsAndWarnsOfWhatMakesNoSense()
    {
        Restoration bounded = Restore.Denoise(Clean, new() { Noise = 1, Bounds = new(80, 120) });
        Assert.Equal((80, 120), Intensity.Range(bounded.Picture.Values()));
        Assert.Contains(bounded.Warnings, warning => warning.Contains("bounds", StringComparison.Ordinal));

        Restoration drowned = Restore.Denoise(Noisy, new() { Noise = 1e300 });
        Assert.All(drowned.Picture.Values(), value => Assert.InRange(value, 0, 255));
        Assert.Contains(drowned.Warnings, warning => warning.Contains("whole range", StringComparison.Ordinal));
    }

    [Fact]
    public void ReportsProgressAndStopsWhenCancelled()
    {
        using var source = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Restore.Denoise(Noisy, new() { Model = PictureModel.Goal }, new Canceller(source), source.Token));
    }

    [Fact]
    public void RefusesWhatIsNoPicture()
    {
        NdArray[] bad =
        [
            Arrays.Vector(1, 2, 3),
            Arrays.Gaussian(1, new(4, 4, 5)),
            Arrays.Gaussian(1, new(0, 4)),
            Arrays.Gaussian(1, new(4, 4), isComplex: true),
            Clean.Map(_ => double.NaN),
        ];
        Assert.All(bad, array => Assert.Throws<InvalidInputException>(() => Restore.Denoise(array)));
        Assert.Throws<InvalidInputException>(() => new RestoreOptions { Noise = -1 });
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value) => source.Cancel();
    }
}
