using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Finds where denoising has left noise in a blurred plane, as in a saturated colour. Detail that the blur cannot have
/// let through shows it. Those pixels are trusted less, or the coarser part of that noise would grow into a maze.
/// </summary>
internal static class LeftOver
{
    // The blur stops the frequencies at which it passes less power than this.
    private const double Stopped = 0.003;

    // The noise that matters has about this many times the variance of the part that shows.
    private const double Factor = 12;

    // That part is averaged over about so many pixels each way.
    private const double Reach = 4;

    /// <summary>A weight for each pixel of the frame, up to 1.</summary>
    /// <param name="camera">The blur.</param>
    /// <param name="canvas">The plane, as the camera spreads it.</param>
    /// <param name="level">The level of the error that is left elsewhere.</param>
    public static float[]? Weights(Camera camera, float[] canvas, double level)
    {
        double[] gains = Array.ConvertAll(camera.Blur.Gram!.Values, gain => Math.Pow(Stopped / (gain + Stopped), 2));
        float[] detail = new float[canvas.Length];
        new FourierFilter<float>(camera.Blur.Domain.Shape, isComplex: false, gains).Apply(canvas, detail);
        Vectors<float>.Multiply(detail, detail, detail);
        float[] variances = Smoothing.Gaussian(camera.Crop(detail), camera.Result, Reach);
        return level > 0
            ? Array.ConvertAll(variances, own => (float)(1 / (1 + (Factor * own / (level * level)))))
            : null;
    }
}
