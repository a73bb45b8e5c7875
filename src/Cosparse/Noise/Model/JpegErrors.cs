using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>The error that JPEG leaves, as noise.</summary>
internal static class JpegErrors
{
    private const int Side = BlockGrid.Side;

    // The deviation of a photograph's coefficient on 0..255 is about this over its frequency to this power.
    private const double UsualCoefficient = 55, UsualDecay = 1.1;

    /// <summary>
    /// The spectrum of the error in a usual photograph on 0..255: of grey, or of each opponent plane.
    /// </summary>
    public static NoiseSpectrum[] Errors(this JpegQuantization jpeg, int planes)
    {
        NoiseSpectrum luma =
            ErrorOf(jpeg.Luma, (1, 1), contrast: 1), chroma = ErrorOf(jpeg.Chroma, jpeg.Subsampling, contrast: 0.25);
        return planes == 1 ? [luma] : [InPlane(0), InPlane(1), InPlane(2)];

        NoiseSpectrum InPlane(int plane)
        {
            (double ofLuma, double ofChroma) = (Share(plane, 0), Share(plane, 1) + Share(plane, 2));
            return NoiseSpectrum.Of(cell => (ofLuma * luma.Powers[cell]) + (ofChroma * chroma.Powers[cell]));
        }

        static double Share(int plane, int source) => Math.Pow(
            Enumerable.Range(0, 3).Sum(
                c => ColourSpace.Opponent.Mix(plane, c) * ColourSpace.YCbCr.Unmix(c, source)), 2);
    }

    /// <summary>Rounding errs by step²/12, but by no more than the coefficient itself.</summary>
    private static NoiseSpectrum ErrorOf(int[] steps, (int Down, int Across) subsampling, double contrast) =>
        NoiseSpectrum.Sampled((down, across) =>
        {
            (double u, double v) = (2 * Side * down * subsampling.Down, 2 * Side * across * subsampling.Across);
            double signal = contrast * UsualCoefficient / Math.Pow(2 * Side * double.Hypot(down, across), UsualDecay);
            double step =
                steps[(Math.Min((int)Math.Round(u), Side - 1) * Side) + Math.Min((int)Math.Round(v), Side - 1)];
            return 1 / ((1 / (signal * signal)) + (12 / (step * step * subsampling.Down * subsampling.Across)));
        });
}
