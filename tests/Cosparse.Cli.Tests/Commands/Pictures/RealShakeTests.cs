using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;
using Cosparse.Tests;

namespace Cosparse.Cli.Tests;

public sealed class RealShakeTests
{
    [Theory]
    [InlineData("im1", 1)]
    [InlineData("im2", 4)]
    public void APhotographFromAShakenCameraIsRestoredWithNoKernel(string scene, int kernel)
    {
        NdArray shaken = ArrayFile.Read(PublicData.PathOf($"images/shake/{scene}_kernel{kernel}_img.png"));
        NdArray truth = ArrayFile.Read(PublicData.PathOf($"images/shake/{scene}.png"));

        CancellationToken cancellation = TestContext.Current.CancellationToken;
        BlurEstimate estimate = BlindBlur.Estimate(shaken, cancellation: cancellation);
        Restoration result = BlindBlur.Restore(shaken, estimate, new(), null, cancellation);

        Assert.DoesNotContain(result.Notices, notice => notice.Code == "kernel-doubtful");
        Assert.InRange(AlignedPsnr(result.Picture, truth), 29, 100);
    }

    /// <summary>A kernel is known only up to a shift, so this takes the best one, to half a pixel.</summary>
    private static double AlignedPsnr(NdArray estimate, NdArray truth)
    {
        const int Border = 20, Shifts = 25;
        (int width, Shape inner) = (truth.Shape[1], new(truth.Shape[0] - (2 * Border), truth.Shape[1] - (2 * Border)));
        float[] x = estimate.ConvertTo<float>().Values.ToArray();
        float[] middle = new Window(Border, Border, inner).Cut(truth.ConvertTo<float>().Values.ToArray(), width);
        double least = Enumerable.Range(0, Shifts * Shifts).Min(
            shift => Vectors<float>.Distance(Shifted(shift / Shifts, shift % Shifts), middle));
        return 20 * Math.Log10(255 * Math.Sqrt(inner.Count) / least);

        float[] Shifted(int down, int across)
        {
            float[] mean = new float[inner.Count];
            for (int corner = 0, first = Border - (Shifts / 4); corner < 4; corner++)
            {
                (int top, int left) = (first + ((down + (corner / 2)) / 2), first + ((across + (corner % 2)) / 2));
                Vectors<float>.AddScaled(0.25, new Window(top, left, inner).Cut(x, width), mean);
            }

            return mean;
        }
    }
}
