using Cosparse.IO;
using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>What saving as a JPEG does to a picture.</summary>
internal static class Compressor
{
    public static Exposure Compress(Exposure exposure, int quality, SeededRandom random)
    {
        JpegQuantization jpeg = JpegQuantization.OfQuality(quality) with
        {
            Subsampling = random.Next(10) switch { < 5 => (2, 2), 5 or 6 => (1, 2), 7 => (2, 1), _ => (1, 1) },
            Start = random.Chance(0.8) ? (0, 0) : (2 * random.Next(4), 2 * random.Next(4)),
        };
        (float[][] planes, Shape frame) = (exposure.InBytes().Noisy, exposure.Frame);
        (int down, int across) = jpeg.Subsampling;
        ColourSpace.YCbCr.FromChannels(planes);
        Quantise(planes[0], new(frame, jpeg.Start.Top, jpeg.Start.Left), jpeg.Luma);
        var small = new Shape(frame[0] / down, frame[1] / across);
        for (int plane = 1; plane < planes.Length; plane++)
        {
            float[] chroma = Resampling.Resize(planes[plane], frame, small);
            Quantise(chroma, new(small, jpeg.Start.Top / down, jpeg.Start.Left / across), jpeg.Chroma);
            planes[plane] = Resampling.Resize(chroma, small, frame);
        }

        ColourSpace.YCbCr.ToChannels(planes);
        return exposure.InBytes() with { Jpeg = jpeg, IsStationary = false };
    }

    private static void Quantise(float[] plane, BlockGrid grid, int[] steps)
    {
        float[] coefficients = new float[grid.Columns * BlockGrid.Area];
        for (int row = 0; row < grid.Rows; row++)
        {
            grid.Analyse(plane, row, coefficients);
            for (int i = 0; i < coefficients.Length; i++)
            {
                coefficients[i] = steps[i % BlockGrid.Area] * MathF.Round(coefficients[i] / steps[i % BlockGrid.Area]);
            }

            grid.Synthesise(coefficients, row, plane);
        }
    }
}
