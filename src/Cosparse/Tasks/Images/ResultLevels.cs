using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Gives a result the light that it should have, and holds it to its range.</summary>
/// <param name="source">The picture that it was made from.</param>
/// <param name="result">Floats or doubles with the source's channels.</param>
internal sealed class ResultLevels(Picture source, NdArray result)
{
    // A larger factor would not be the small bias of a prior.
    private const double MostFactor = 2;

    public bool IsSameSize { get; init; }

    /// <summary>
    /// Whether the data cannot be negative. The result is then scaled about zero, and otherwise shifted.
    /// </summary>
    public bool HasNoNegatives { get; init; }

    public Bounds? Bounds { get; init; }

    /// <summary>Each colour's mean over the source's known pixels, or over all of a larger picture.</summary>
    public static double[] MeansOf(Picture source, NdArray values, double least = double.NegativeInfinity)
    {
        (int width, int channels, int colours) = (values.Shape[1], source.Channels, source.Colours);
        bool[]? missing = values.Shape == source.Values.Shape ? source.Statistics.Missing : null;
        double share = 1.0 / (missing is null ? values.Shape[0] * width : source.Statistics.Known);
        double[] means = new double[colours], pixels = new double[width * channels];
        for (int row = 0; row < values.Shape[0]; row++)
        {
            Samples.Read(values, row * pixels.Length, pixels);
            for (int colour = 0; colour < colours; colour++)
            {
                (double sum, double offset) = (0, source.Statistics.Offsets[colour]);
                for (int column = 0; column < width; column++)
                {
                    double value = pixels[(column * channels) + colour];
                    sum += missing is not null && missing[(row * width) + column]
                        ? 0
                        : share * ((value < least ? least : value) - offset);
                }

                means[colour] += sum;
            }
        }

        return [.. means.Zip(source.Statistics.Offsets, (mean, offset) => mean + offset)];
    }

    /// <param name="light">The mean that each colour is to have; null to leave it.</param>
    public void Adjust(double[]? light)
    {
        double least = HasNoNegatives ? 0 : double.NegativeInfinity;
        double[]? means = light is null ? null : MeansOf(source, result, least);
        if (means is null && !HasNoNegatives && Bounds is null)
        {
            return;
        }

        double[] pixels = new double[result.Shape[1] * source.Channels];
        for (int row = 0; row < result.Shape[0]; row++)
        {
            Samples.Read(result, row * pixels.Length, pixels);
            for (int colour = 0; colour < source.Colours; colour++)
            {
                (double wanted, double found) = means is null ? (0, 0) : (light![colour], means[colour]);
                double factor = HasNoNegatives && found > 0
                    ? Math.Clamp(wanted / found, 1 / MostFactor, MostFactor)
                    : 1;
                double shift = HasNoNegatives ? 0 : wanted - found;
                Map(pixels.AsSpan(colour), row, least, factor, shift);
            }

            Samples.Write(pixels, result, row * pixels.Length);
        }
    }

    private void Map(Span<double> pixels, int row, double least, double factor, double shift)
    {
        (double lower, double upper) = (Bounds?.Lower ?? double.MinValue, Bounds?.Upper ?? double.MaxValue);
        bool[]? hidden = IsSameSize ? source.Hidden : null;
        for (int i = 0, at = row * result.Shape[1], channels = source.Channels; i < pixels.Length; i += channels, at++)
        {
            double value = hidden is not null && hidden[at]
                ? pixels[i]
                : (factor * (pixels[i] < least ? least : pixels[i])) + shift;
            pixels[i] = value < lower ? lower : value > upper ? upper : value;
        }
    }
}
