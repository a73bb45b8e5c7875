using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

/// <summary>The tasks other than denoising, each with its default model.</summary>
public sealed class RestoreTests
{
    private static readonly NdArray<double> Clean = Shapes(60, 72);

    [Fact]
    public void InpaintsBetterThanAMembraneAndKeepsWhatIsKnown()
    {
        NdArray<double> mask = Scattered(Clean.Shape, 0.7);
        bool[] missing = [.. mask.Values().Select(value => value != 0)];
        float[] membrane =
            new HoledPlane(Clean.Shape, Clean.Erased(mask, 0).ConvertTo<float>().Values.ToArray(), missing).Filled();

        // Grey in the mask counts as missing, and what lies under it does not matter.
        var result = (NdArray<double>)Restore.Inpaint(Clean.Erased(mask, 1e9), mask.Times(0.3)).Picture;
        Assert.InRange(Psnr(result, Clean) - Psnr(new NdArray<float>(Clean.Shape, membrane), Clean), 3, 30);
        Assert.Equal(Clean.Erased(mask, 0).Values(), result.Erased(mask, 0).Values());
    }

    [Fact]
    public void FindsAndRemovesNoiseAmongScatteredPixels()
    {
        Restoration result = Restore.Inpaint(Clean.PlusNoise(20), Scattered(Clean.Shape, 0.6));
        Assert.InRange(result.Noise, 17, 23);
        Assert.InRange(Psnr(result.Picture, Clean), 28, 60);
    }

    [Fact]
    public void CarriesAnEdgeThroughAWideHoleAndWorksOnlyAroundHoles()
    {
        NdArray<double> clean = Of(new(90, 260), (row, _, _) => row < 44 ? 50 : 200);
        NdArray<double> mask = Of(clean.Shape, (row, column, _) =>
            (row is >= 24 and < 64 && column is >= 30 and < 54) || (row == 43 && column == 250) ? 1 : 0);
        double[] result = Restore.Inpaint(clean.Erased(mask, 0), mask).Picture.Values();

        // Four rows from the edge, a membrane is 35 off.
        Assert.Equal(50, result[(40 * 260) + 42], 15.0);
        Assert.Equal(200, result[(47 * 260) + 42], 15.0);
        Assert.Equal(50, result[(43 * 260) + 250], 15.0);
    }

    [Fact]
    public void RefusesAMaskOfAnotherSizeOrOfEverything()
    {
        Assert.Contains("7×7", Refusal(() => Restore.Inpaint(Clean, Shapes(7, 7))));
        Assert.Contains("No pixel is known", Refusal(() => Restore.Inpaint(Clean, Clean)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void UpscalesBetterThanBicubicInterpolation(int factor)
    {
        NdArray small = Clean.Resized(60 / factor, 72 / factor);
        double bicubic = Psnr(small.Resized(60, 72), Clean);
        Assert.InRange(Psnr(Restore.Upscale(small, factor).Picture, Clean) - bicubic, 2, 30);
        NdArray paper = Restore.Upscale(small, factor, PointSpread.GaussianReduction(factor)).Picture;
        Assert.InRange(Psnr(paper, Clean) - bicubic, 1, 30);
    }

    [Fact]
    public void UpscalesANoisyPictureWithHoles()
    {
        NdArray<double> small = Clean.Resized(30, 36).PlusNoise(10);
        NdArray result = Restore.Upscale(small.Erased(Scattered(small.Shape, 0.05), double.NaN), 2).Picture;
        Assert.InRange(Psnr(result, Clean) - Psnr(small.Resized(60, 72), Clean), 3, 30);
    }

    /// <summary>A picture that is the same upside down and mirrored must stay so.</summary>
    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, 0)]
    [InlineData(2, 3)]
    [InlineData(3, 2)]
    [InlineData(4, 1)]
    public void UpscalingShiftsNeitherColourNorAlpha(int factor, int kernelSide)
    {
        NdArray picture = Of(new(15, 15, 2), (row, column, _) =>
            255 * Math.Exp(-(Math.Pow(row - 7, 2) + Math.Pow(column - 7, 2)) / 8));
        NdArray? kernel = kernelSide == 0 ? null : Of(new(kernelSide, kernelSide), (_, _, _) => 1);
        foreach (NdArray channel in Pictures.Split(Restore.Upscale(picture, factor, kernel).Picture))
        {
            (double[] values, int side) = (channel.Values(), 15 * factor);
            Assert.Equal((side - 1) / 2.0, values.Select((value, i) => value * (i % side)).Sum() / values.Sum(), 0.05);
            Assert.Equal((side - 1) / 2.0, values.Select((value, i) => value * (i / side)).Sum() / values.Sum(), 0.05);
        }
    }

    [Theory]
    [InlineData(5, 5)]
    [InlineData(4, 6)]
    public void UndoesALopsidedBlurUpToTheBorder(int height, int width)
    {
        NdArray<double> kernel = Of(new(height, width), (row, column, _) =>
            row == 0 ? 3 + column : column == 0 ? 2 : 0);
        NdArray<double> truth = Clean.Inner(4), blurred = Clean.Blurred(kernel, 4).PlusNoise(1);
        var result = (NdArray<double>)Restore.Deblur(blurred, kernel).Picture;
        Assert.InRange(Psnr(result, truth) - Psnr(blurred, truth), 10, 40);

        NdArray<double> interior = Of(truth.Shape, (row, column, _) =>
            row is > 2 and < 49 && column is > 2 and < 61 ? 1 : 0);
        Assert.InRange(Psnr(result.Erased(interior, double.NaN), truth), 37, 70);
    }

    [Fact]
    public void RefusesKernelsAndFactorsThatMakeNoSense()
    {
        Assert.Contains("sums to zero", Refusal(() => Restore.Deblur(Clean, Arrays.Vector(1, -2, 1))));
        Assert.Contains("NaN", Refusal(() => Restore.Deblur(Clean, Arrays.Vector(1, double.NaN))));
        Assert.Contains("real matrix", Refusal(() => Restore.Deblur(Clean, Shapes(5, 5, 5))));
        Assert.Contains("1 to 16", Refusal(() => Restore.Upscale(Clean, 17)));
        Assert.Contains("limit", Refusal(() => Restore.Upscale(new NdArray<byte>(new Shape(1000, 1000)), 16)));
        Assert.Contains("deviation", Refusal(() => PointSpread.Gaussian(0)));
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 1e-4)]
    public void RecoversFromAnyOperator(bool isFourier, double gain)
    {
        NdArray<double> truth = Shapes(48, 48);
        LinearOperator<float> measurement = gain * (isFourier
            ? FourierSampling.Of<float>(SamplingMask.Radial(48, lines: 16))
            : LinearOperator.Matrix<float>(Arrays.Gaussian(1, new(700, 48 * 48)), truth.Shape));
        Restoration result = Restore.Recover(measurement, measurement.Apply(truth));
        Assert.InRange(Psnr(result.Picture, truth), 38, 80);
        Assert.True(result.Converged);
    }

    private static string Refusal(Func<object> call) => Assert.Throws<InvalidInputException>(call).Message;
}
