using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>The figure of a restoration: the input, the result, how far they are apart, and the noise.</summary>
internal static class BeforeAndAfter
{
    // A panel is smaller than this, so more pixels would only cost memory.
    private const int GreatestSide = 1536;

    public static Figure Of(Input input, Restoration result, double? missing)
    {
        Shape shape = result.Picture.Shape;
        int step = Blocks.Count(Math.Max(shape[0], shape[1]), GreatestSide);
        NdArray<double> before = Sampled(input.Array, shape, step, missing);
        NdArray<double> after = Sampled(result.Picture, shape, step, missing: null);
        (double black, double white) = result.Depth == typeof(byte) ? (0, 255) : Intensity.Range(after.Values);
        NdArray<double> distances = Intensity.Distances(after, before);
        string range = $"black {black:g3}, white {white:g3}";
        return new(
        [
            new PicturePanel("Before", input.Label, before, black, white),
            new PicturePanel("After", $"{result.Solver}; {range}", after, black, white),
            new HeatMapPanel("Difference", $"noise level {result.Noise:g3}", Pictures.Greatest(distances)),
            .. result.NoiseModel is { Level: > 0 } noise
                ? NoiseReport.Charts(noise, black, white).Select(Exhibits.PanelOf)
                : [],
        ],
        columns: 3);
    }

    /// <summary>A picture's colours at every few pixels of a result, which may be larger by a whole factor.</summary>
    private static NdArray<double> Sampled(NdArray picture, Shape result, int step, double? missing)
    {
        int factor = result[0] / picture.Shape[0], channels = Pictures.ChannelCount(result);
        int rows = Blocks.Count(result[0], step), columns = Blocks.Count(result[1], step);
        int colours = Pictures.ColourCount(result);
        NdArray values = Samples.Readable(picture);
        var sampled = new NdArray<double>(new Shape(rows, columns, colours));
        for (int i = 0; i < rows * columns; i++)
        {
            int pixel = (i / columns * step / factor * picture.Shape[1]) + (i % columns * step / factor);
            Samples.Read(values, pixel * channels, sampled.Values.Slice(i * colours, colours));
        }

        double marker = NoData.MarkerIn(values, missing);
        foreach (ref double value in sampled.Values)
        {
            value = NoData.IsCertain(value) || value == marker ? double.NaN : value;
        }

        return sampled;
    }
}
