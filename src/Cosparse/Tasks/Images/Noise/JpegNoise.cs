using Cosparse.IO;
using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>The compression that a picture has been through.</summary>
/// <param name="Quantisation">Its steps and its grid.</param>
/// <param name="Level">One of its 255 levels, in the picture's units.</param>
/// <param name="IsExact">Whether the pixels bear the steps and the grid out.</param>
internal sealed record JpegNoise(JpegQuantization Quantisation, double Level, bool IsExact)
{
    private const int Side = BlockGrid.Side, MostSide = 512;

    // Errors are seldom as large as the intervals allow, so a result is held a little further in.
    private const double IntervalShare = 0.4;

    // The intervals widen by so many deviations of the noise that the picture had before.
    private const double NoiseReach = 3;

    /// <summary>The step of the lowest frequencies of luma, in the picture's units.</summary>
    public double LowStep => Level * (Quantisation.Luma[1] + Quantisation.Luma[Side] + Quantisation.Luma[Side + 1]) / 3;

    /// <summary>
    /// What is stated or shows in the pixels; and the usual step between blocks, or zero if none shows.
    /// </summary>
    public static (JpegNoise? Jpeg, double Step) Find(Picture picture, JpegQuantization? stated)
    {
        ImageStatistics statistics = picture.Statistics;
        double level = statistics.Greatest <= 1 ? 1.0 / byte.MaxValue : statistics.Greatest <= byte.MaxValue ? 1 : 257;
        var middle = new Shape(Math.Min(picture.Frame[0], MostSide), Math.Min(picture.Frame[1], MostSide));
        var window = new Window(
            (picture.Frame[0] - middle[0]) / (2 * Side) * Side,
            (picture.Frame[1] - middle[1]) / (2 * Side) * Side,
            middle);
        float[] luma = LumaOf(picture, picture.Values, window, level);
        (double step, (int, int) start) = BlockEdges.Find(luma, middle);
        var lattice = new JpegLattice(luma, middle);
        (int rows, int columns) = (picture.Frame[0] % Side, picture.Frame[1] % Side);
        JpegQuantization? found = stated is not null ? lattice.Align(
            stated, [(0, 0), (rows, 0), (0, columns), (rows, columns), start])
            : step > 0 ? lattice.Recover(start)
            : null;
        return (
            (found ?? stated) is { } jpeg ? new(jpeg, level, IsExact: found is not null && stated is not null) : null,
            step * level);
    }

    /// <summary>The spectrum of its error in each plane, where so much is the unit.</summary>
    public NoiseSpectrum[] Errors(int planes, double unit) =>
        Array.ConvertAll(Quantisation.Errors(planes), plane => plane.Scaled(Math.Pow(Level / unit, 2)));

    /// <summary>Moves a result's luma until it would be compressed to the picture's own coefficients.</summary>
    /// <param name="picture">The compressed picture.</param>
    /// <param name="result">Floats or doubles of its shape.</param>
    /// <param name="noise">The level of the noise that it had before.</param>
    public void Project(Picture picture, NdArray result, double noise)
    {
        (int width, int channels) = (picture.Frame[1], picture.Channels);
        var strip = new BlockGrid(new(Side, width), 0, Quantisation.Start.Left);
        float[] coefficients = new float[strip.Columns * BlockGrid.Area], change = new float[Side * width];
        float[] reach =
            Array.ConvertAll(Quantisation.Luma, step => (float)((IntervalShare * step) + (NoiseReach * noise / Level)));
        double[] pixels = new double[Side * width * channels];
        for (int top = Quantisation.Start.Top; top + Side <= picture.Frame[0]; top += Side)
        {
            var window = new Window(top, 0, strip.Plane);
            float[] move = LumaOf(picture, result, window, Level);
            Vectors<float>.Subtract(move, LumaOf(picture, picture.Values, window, Level), move);
            strip.Analyse(move, 0, coefficients);
            for (int i = 0; i < coefficients.Length; i++)
            {
                coefficients[i] =
                    Math.Clamp(coefficients[i], -reach[i % reach.Length], reach[i % reach.Length]) - coefficients[i];
            }

            strip.Synthesise(coefficients, 0, change);
            Samples.Read(result, top * width * channels, pixels);
            for (int i = 0; i < pixels.Length; i++)
            {
                pixels[i] += i % channels < picture.Colours ? Level * change[i / channels] : 0;
            }

            Samples.Write(pixels, result, top * width * channels);
        }
    }

    /// <summary>The luma of a window in levels, with zero where the picture is missing.</summary>
    private static float[] LumaOf(Picture picture, NdArray values, Window window, double level)
    {
        (int width, int channels, bool[]? missing) = (window.Shape[1], picture.Channels, picture.Statistics.Missing);
        float[] luma = new float[window.Shape.Count];
        double[] pixels = new double[width * channels];
        double[] shares = picture.Colours == 1
            ? [1 / level]
            : [.. Enumerable.Range(0, 3).Select(c => ColourSpace.YCbCr.Mix(0, c) / level)];
        for (int row = 0; row < window.Shape[0]; row++)
        {
            int first = ((window.Top + row) * picture.Frame[1]) + window.Left;
            Samples.Read(values, first * channels, pixels);
            for (int column = 0; column < width; column++)
            {
                double sum = 0;
                for (int colour = 0; colour < shares.Length; colour++)
                {
                    sum += shares[colour] * pixels[(column * channels) + colour];
                }

                luma[(row * width) + column] = missing is not null && missing[first + column] ? 0 : (float)sum;
            }
        }

        return luma;
    }
}
