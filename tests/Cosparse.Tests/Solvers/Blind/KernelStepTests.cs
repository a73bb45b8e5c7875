using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tests.Solvers;

public sealed class KernelStepTests
{
    [Fact]
    public void TheTrueSceneGivesTheTrueKernel()
    {
        var frame = new Shape(90, 74);
        BlurKernel truth = BlurKernel.Of(2, (down, across) => down == across ? 3 + down : down == 2 ? 1 : 0);
        Shape shape = BlindCanvas.ShapeFor(frame[0] + 6, frame[1] + 6);
        float[] scene = new SeededRandom(1).Gaussian<float>(shape.Count), blurred = new float[frame.Count];
        for (int at = 0; at < blurred.Length; at++)
        {
            for (int tap = 0; tap < 25; tap++)
            {
                int row = ((at / frame[1]) - (tap / 5) + 2 + shape[0]) % shape[0];
                int column = ((at % frame[1]) - (tap % 5) + 2 + shape[1]) % shape[1];
                blurred[at] += truth.Values[tap] * scene[(row * shape[1]) + column];
            }
        }

        var canvas = new BlindCanvas(new(frame, blurred, 0), radius: 2);
        float[] spectrum = canvas.NewSpectrum();
        canvas.Fft.Forward(scene, spectrum);
        BlurKernel kernel = BlurKernel.Point.Centred(2);
        for (int round = 0; round < 8; round++)
        {
            canvas.Use(kernel);
            canvas.FillFrom(spectrum);
            kernel = new KernelStep(canvas, noise: 0, edge: 1).Solve(kernel, spectrum, new() { NoiseFloor = 1 });
        }

        Assert.All(truth.Values.Zip(kernel.Values), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
    }
}
