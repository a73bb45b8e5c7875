using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Looks for a part of a picture that is sharper than a kernel allows, such as a subject in focus.</summary>
/// <remarks>
/// Each tile's power is measured in the band that the kernel stops and in the band that it passes. A scene's gradient
/// has about a level spectrum at the most, which bounds their ratio in any tile that the kernel has blurred.
/// </remarks>
internal static class SharperPart
{
    // The kernel's power at which one band gives way to the other.
    private const float Divide = 0.02f;

    // The noise is known only roughly, and a tile with little detail says little.
    private const double NoiseMargin = 1.5, LeastDetail = 0.5;

    private const int LeastTile = 40;

    /// <summary>The factor by which the worst tile with nothing missing or saturated exceeds the bound.</summary>
    public static double Excess(BlurSample sample, BlurKernel kernel)
    {
        BlurredPlane plane = sample.Clean;
        var canvas = new BlindCanvas(plane, kernel.Radius);
        canvas.Restart();
        canvas.Use(kernel);
        (float[] gain, float[] laplacian) = (canvas.Gain, canvas.Laplacian);
        (float[] stop, float[] pass) = (new float[gain.Length], new float[gain.Length]);
        (double stopped, double passed, double noise) = (0, 0, 0);
        for (int i = 0; i < gain.Length; i++)
        {
            (float share, float slope) = (Divide / (gain[i] + Divide), Math.Max(laplacian[i], 0));
            (float a, float b) = (share * share / (1 + slope), 1 - share);
            (stop[i], pass[i]) = (MathF.Sqrt(a * slope), MathF.Sqrt(b * slope));
            (stopped, passed, noise) = (stopped + (a * gain[i]), passed + (b * gain[i]), noise + (a * slope));
        }

        noise *= NoiseMargin * plane.Noise * plane.Noise / gain.Length;
        (int height, int width) = (plane.Shape[0], plane.Shape[1]);
        int side = Math.Min(Math.Max(LeastTile, 2 * kernel.Reach), Math.Min(height, width) / 2), border = side / 5;
        (float[] above, float[] below) = (Filtered(canvas, stop), Filtered(canvas, pass));
        double usual = Vectors<float>.Dot(below, below) / below.Length, worst = 0;
        for (int top = border; top + side <= height - border; top += side / 2)
        {
            for (int left = border; left + side <= width - border; left += side / 2)
            {
                var tile = new Window(top, left, new(side, side));
                if (IsClear(plane.Missing) && IsClear(plane.Saturated))
                {
                    double bound = Math.Max(Power(below), LeastDetail * usual) * stopped / passed;
                    worst = Math.Max(worst, (Power(above) - noise) / bound);
                }

                double Power(float[] band) => Math.Pow(Vectors<float>.Norm(tile.Cut(band, width)) / side, 2);

                bool IsClear(float[]? marks) => marks is null || Vectors<float>.Sum(tile.Cut(marks, width)) == 0;
            }
        }

        return worst;
    }

    private static float[] Filtered(BlindCanvas canvas, float[] filter)
    {
        float[] spectrum = [.. canvas.Spectrum], result = new float[canvas.Shape.Count];
        Spectra.Scale(spectrum, filter);
        canvas.Fft.Inverse(spectrum, result);
        return new Window(0, 0, canvas.Frame).Cut(result, canvas.Shape[1]);
    }
}
