using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

/// <summary>Deblurring where the kernel, the noise level or the sensor is not as it should be.</summary>
public sealed class HarmlessDeblurTests
{
    private const int Margin = 10;

    private static readonly NdArray<double> Scene =
        Learning.Scenes.Rectangles(180, seed: 1).Map(value => 20 + (0.7 * value));
    private static readonly NdArray<double> Truth = Scene.Inner(Margin), Wide = PointSpread.Gaussian(1.6);

    // A hook that fades, as a hand's shake does.
    private static readonly NdArray<double> Shake = Of(new(13, 13), (row, column, _) =>
        Enumerable.Range(0, 30).Sum(
            t => (40 - t) * Math.Exp(
                -Math.Pow(double.Hypot(row - 6 - (4 * Math.Sin(t / 9.0)) + 2, column - 2 - (t / 4.0)), 2))));

    private static readonly NdArray<double> Shaken =
        Scene.Blurred(Shake, Margin).PlusNoise(1.5), Soft = Scene.Blurred(Wide, Margin).PlusNoise(1.5);

    [Fact]
    public void ARightKernelGetsNoWarning()
    {
        Assert.Empty(Restore.Deblur(Shaken, Shake).Warnings);
        Assert.Empty(Restore.Deblur(Soft, Wide).Warnings);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(-10)]
    public void ABeadsBackgroundIsRemoved(double background)
    {
        NdArray<double> bead = Of(
            new(31, 31),
            (row, column, _) => 3000 * Math.Exp(-Math.Pow(double.Hypot(row - 15, column - 15) / 1.6, 2) / 2));
        AssertMended(
            Soft, Wide, bead.PlusNoise(5).Map(value => value + background), "kernel-background", tolerance: 0.5);
    }

    [Fact]
    public void ATailThatFallsIsNoBackground()
    {
        NdArray<double> lorentzian =
            Of(new(15, 15), (row, column, _) => 1 / (2 + Math.Pow(double.Hypot(row - 7, column - 7), 2)));
        NdArray<double> box = Of(new(9, 9), (_, _, _) => 1);

        Assert.All(
            (NdArray<double>[])[lorentzian, box, Shake, Wide],
            kernel => Assert.Empty(MeasuredKernel.Mend(kernel).Notices));
    }

    [Fact]
    public void AKernelInTheOrderOfAnFftIsMovedToTheMiddle() => AssertMended(
        Soft, Wide, Of(Wide.Shape, (row, column, _) => Wide.Values[((row + 6) % 13 * 13) + ((column + 6) % 13)]),
        "kernel-wrapped", 1e-3);

    [Fact]
    public void AKernelForCorrelationIsTurned() =>
        AssertMended(Shaken, Shake, new(Shake.Shape, [.. Enumerable.Reverse(Shake.Values())]), "kernel-turned", 0.05);

    [Fact]
    public void AKernelThatIsAllInACornerIsWarnedOf()
    {
        NdArray<double> corner = Of(new(15, 15), (row, column, _) => Math.Exp(-row - column));
        Assert.Equal("kernel-off-center", Assert.Single(MeasuredKernel.Mend(corner).Notices).Code);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void APictureThatHasNotTheKernelsBlurIsNotHarmed(bool isShake)
    {
        NdArray<double> sharp = Truth.PlusNoise(1.5);
        Restoration result = Restore.Deblur(sharp, isShake ? Shake : Wide);

        Assert.Equal((false, "kernel-contradicts-data"), (result.Converged, Assert.Single(result.Notices).Code));
        Assert.InRange(Psnr(result.Picture, Truth), Psnr(sharp, Truth), 100);
    }

    [Fact]
    public void ASharpPictureWithGrainAndClippedGlintsIsNotHarmed()
    {
        NdArray<double> lit = Of(
            Truth.Shape,
            (row, column, _) => row % 50 < 2 && column % 40 < 3 ? 400 : Truth.Values[(row * 160) + column]);
        NdArray photo = lit.PlusGrain(4, 2, 2).InBytes(), truth = lit.InBytes();

        Restoration result = Restore.Deblur(photo, PointSpread.Gaussian(2));

        Assert.Contains(result.Notices, notice => notice.Code == "kernel-contradicts-data");
        Assert.InRange(Psnr(result.Picture, truth), Psnr(photo, truth), 100);
    }

    [Fact]
    public void AmplifiedNoiseIsNoticedAndUndone()
    {
        NdArray<double> noisy = Shaken.PlusNoise(6, seed: 2);
        Restoration misled = Restore.Deblur(noisy, Shake, new() { Noise = 2.5 });

        Assert.Contains(misled.Notices, notice => notice.Code == "noise-amplified");
        Assert.Equal(Psnr(Restore.Deblur(noisy, Shake).Picture, Truth), Psnr(misled.Picture, Truth), 0.5);
    }

    [Fact]
    public void GrainThatIsStrongerInOnePartIsNeitherAWrongKernelNorAMaze()
    {
        NdArray<double> blurred = Scene.Blurred(Wide, Margin), weak = blurred.PlusGrain(3, 2, 2);
        blurred.PlusGrain(8, 2, 2).Values[..(50 * 160)].CopyTo(weak.Values);

        Restoration result = Restore.Deblur(weak, Wide);

        Assert.DoesNotContain(result.Notices, notice => notice.Code.StartsWith("kernel", StringComparison.Ordinal));
        Assert.InRange(Psnr(result.Picture, Truth), Psnr(Restore.Denoise(weak).Picture, Truth) + 1.5, 60);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SaturatedLightsDoNotRing(bool isColour)
    {
        NdArray<double> night = Of(
            Scene.Shape,
            (row, column, _) => (row % 50, column % 60) == (35, 40) ? 5e4 : 0.6 * Scene.Values[(row * 180) + column]);
        NdArray Coloured(NdArray<double> grey) =>
            isColour ? Pictures.Join([grey, grey.Times(0.9), grey.Times(0.7)]) : grey;
        NdArray photo = Coloured(night.Blurred(Shake, Margin)).PlusNoise(1.5).InBytes(), truth = Coloured(
            night.Inner(Margin)).InBytes();

        Restoration result = Restore.Deblur(photo, Shake), unaware = Restore.Deblur(
            photo, Shake, new() { Saturation = double.PositiveInfinity, TrustsKernel = true });

        Assert.Equal(255, result.NoiseModel.Saturation);
        Assert.InRange(Psnr(result.InInputDepth(), truth), Math.Max(28, Psnr(unaware.InInputDepth(), truth) + 6), 60);
    }

    [Fact]
    public void SpotsOnBlackKeepTheirLightAndNothingIsNegative()
    {
        NdArray<double> spots = Of(
            new(120, 120),
            (row, column, _) =>
                (row % 23, column % 19) == (20, 17) && Math.Max(row, column) < 100 ? 3e3 + (50 * row) : 0);
        NdArray counts = Samples.InDepth(spots.Blurred(PointSpread.Gaussian(2.2), Margin).Counted(), typeof(ushort));

        NdArray result = Restore.Deblur(counts, PointSpread.Gaussian(2)).Picture;

        Assert.Equal(0, result.Values().Min());
        Assert.Equal(1, result.Mean() / counts.Mean(), 0.03);
        Assert.InRange(result.Values().Max() / counts.Values().Max(), 1.5, 10);
    }

    private static void AssertMended(
        NdArray blurred, NdArray<double> right, NdArray<double> given, string code, double tolerance)
    {
        Restoration mended = Restore.Deblur(blurred, given);
        double best = Psnr(Restore.Deblur(blurred, right).Picture, Truth);

        Assert.Equal(code, Assert.Single(mended.Notices).Code);
        Assert.InRange(Psnr(mended.Picture, Truth), best - tolerance, 100);
        Assert.InRange(
            Psnr(Restore.Deblur(blurred, given, new() { TrustsKernel = true }).Picture, Truth), -100, best - 3);
    }
}
