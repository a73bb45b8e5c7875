using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>Chooses how to draw arrays: lines for one axis, a picture for two, and a middle slice for more.</summary>
internal static class Figures
{
    /// <summary>An array, and beside it the square root of its variance if there is one.</summary>
    public static Figure Of(string title, NdArray array, NdArray? variance = null)
    {
        const string Uncertainty = "Standard deviation";
        NdArray<double>? deviation = variance is null
            ? null
            : new(variance.Shape, Array.ConvertAll(variance.ConvertTo<double>().Values.ToArray(), Math.Sqrt));
        if (IsSeries(array))
        {
            Panel lines = new LinePanel(title, [.. SeriesOf("x", array)]);
            return new(
                deviation is null ? [lines] : [lines, new LinePanel(Uncertainty, [.. SeriesOf("x", deviation)])]);
        }

        NdArray<double> picture = PictureOf(array);
        (double black, double white) = RangeOf(picture);
        Panel panel = new PicturePanel(title, CaptionOf(array, black, white), picture, black, white);
        return new(deviation is null ? [panel] : [panel, new HeatMapPanel(Uncertainty, "", MapOf(deviation))]);
    }

    public static Figure Comparison(
        (string Label, NdArray Array) estimate, (string Label, NdArray Array) reference, Quality quality)
    {
        string psnr = $"PSNR {quality.Psnr:F2} dB";
        if (IsSeries(reference.Array))
        {
            LinePanel.Series[] lines =
                [.. SeriesOf(reference.Label, reference.Array), .. SeriesOf(estimate.Label, estimate.Array)];
            return new([new LinePanel(psnr, lines)]);
        }

        (double black, double white) = RangeOf(PictureOf(reference.Array));
        Panel Show((string Label, NdArray Array) input) =>
            new PicturePanel(input.Label, CaptionOf(input.Array, black, white), PictureOf(input.Array), black, white);
        return new([Show(estimate), Show(reference), new HeatMapPanel("Difference", psnr, MapOf(quality.Distances))]);
    }

    /// <summary>A picture with one value for each pixel: the greatest over any channels.</summary>
    private static NdArray<double> MapOf(NdArray array) =>
        PictureOf(array) is var picture && picture.Shape.Rank == 3 ? Pictures.Greatest(picture) : picture;

    private static bool IsSeries(NdArray array) => array.Shape.Squeezed().Rank == 1;

    private static bool IsVolume(Shape shape) => shape.Rank > 2 && !Pictures.HasChannels(shape);

    private static IEnumerable<LinePanel.Series> SeriesOf(string name, NdArray array)
    {
        NdArray<double> values = array.ConvertTo<double>();
        return values.IsComplex
            ? [new($"{name}, real", values.Real.ToArray()), new($"{name}, imaginary", values.Imaginary.ToArray())]
            : [new(name, values.Real.ToArray())];
    }

    /// <summary>A volume is cut across its shortest axis, which is usually that of the slices.</summary>
    private static NdArray<double> PictureOf(NdArray array)
    {
        NdArray<double> picture = Intensity.Of(array).Reshape(array.Shape.Squeezed());
        while (IsVolume(picture.Shape))
        {
            int[] sizes = picture.Shape.Sizes.ToArray();
            picture = Pictures.Slice(picture, Array.IndexOf(sizes, sizes.Min()), sizes.Min() / 2);
        }

        return picture;
    }

    /// <summary>The range of the values, leaving out alpha.</summary>
    private static (double Black, double White) RangeOf(NdArray<double> picture) => Intensity.Range(
        picture.Shape.Rank == 2
            ? picture.Values
            : Pictures.Join(Pictures.Split(picture)[..Pictures.ColourCount(picture.Shape)]).Values);

    private static string CaptionOf(NdArray array, double black, double white) =>
        $"{(IsVolume(array.Shape.Squeezed()) ? "middle slice, " : "")}{(array.IsComplex ? "magnitude, " : "")}" +
        $"black {black:g3}, white {white:g3}";
}
