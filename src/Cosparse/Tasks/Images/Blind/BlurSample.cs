using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Makes the plane that a blur is estimated from: the brightness of a part of bounded size.</summary>
internal static class BlurSample
{
    // The plane is scaled to this contrast, since the first β of the scene's step is set by λ.
    private const double Contrast = 0.1, ContrastWidth = 12;

    public static BlurredPlane Of(Picture whole, RestoreCall call)
    {
        Window window = BusiestWindow.In(whole);
        RestoreOptions options = call.Options with
        {
            Loss = Loss.Gaussian,
            Gain = call.Options.StatedGain,
            Saturation = call.Options.SaturationOf(whole.Statistics) ?? double.PositiveInfinity,
        };
        Picture part = window.Shape == whole.Frame ? whole : Cut(whole, window);
        PictureNoise noise = new NoiseChoice(PictureTask.Deblur, call with { Options = options }).For(part, null);
        (Shape shape, bool[]? missing) = (part.Frame, noise.Picture.Statistics.Missing);
        float[] values = noise.Picture.ReadPlane(0);
        values = missing is null ? values : new HoledPlane(shape, values, missing).Filled();
        double contrast =
            Vectors<float>.Distance(Smoothing.Gaussian(values, shape, ContrastWidth), values) / Math.Sqrt(shape.Count);
        double scale = contrast > 1e-9 ? Contrast / contrast : 0;
        Vectors<float>.Scale(scale, values, values);
        return new(shape, values, scale * noise.WhiteLevel(0))
        {
            Missing = missing is null ? null : Array.ConvertAll(missing, isMissing => isMissing ? 1f : 0),
            Saturated = SaturatedIn(part, options.Saturation.Value),
        };
    }

    private static Picture Cut(Picture whole, Window window)
    {
        (int width, int channels, int colours) = (whole.Frame[1], whole.Channels, whole.Colours);
        var part = new NdArray<double>(new Shape(window.Shape[0], window.Shape[1], colours));
        double[] pixels = new double[width * channels];
        for (int row = window.Top, at = 0; row < window.Top + window.Shape[0]; row++)
        {
            whole.ReadRow(row, pixels);
            for (int column = window.Left; column < window.Left + window.Shape[1]; column++)
            {
                bool isMissing = whole.Statistics.Missing?[(row * width) + column] == true;
                for (int colour = 0; colour < colours; colour++)
                {
                    part.Values[at++] = isMissing ? double.NaN : pixels[(column * channels) + colour];
                }
            }
        }

        return new(part);
    }

    private static float[]? SaturatedIn(Picture picture, double white)
    {
        if (white > picture.Statistics.Greatest)
        {
            return null;
        }

        (float[] marks, double[] pixels) =
            (new float[picture.Frame.Count], new double[picture.Frame[1] * picture.Channels]);
        for (int row = 0, at = 0; row < picture.Frame[0]; row++)
        {
            picture.ReadRow(row, pixels);
            for (int start = 0; start < pixels.Length; start += picture.Channels, at++)
            {
                for (int colour = 0; colour < picture.Colours; colour++)
                {
                    marks[at] = pixels[start + colour] >= white ? 1 : marks[at];
                }
            }
        }

        return marks;
    }
}
