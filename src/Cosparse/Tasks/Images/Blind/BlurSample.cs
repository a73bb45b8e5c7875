using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>The brightness of a part of a picture, as a blur is estimated from it.</summary>
/// <param name="Clean">The plane with most of its noise removed.</param>
/// <param name="Measured">Its values before that.</param>
/// <param name="Noise">The noise of those.</param>
/// <param name="Unit">What 1 in the plane is in the picture's units; zero if the plane is level.</param>
internal sealed record BlurSample(BlurredPlane Clean, float[] Measured, NoiseSpectrum Noise, double Unit)
{
    // The contrast is that of the detail that smoothing over so many pixels removes.
    private const double ContrastWidth = 12;

    // Noise above this share of the contrast is removed first, and the second share of it is taken to be left.
    private const double LeastRemoved = 0.05, LeftShare = 0.4;

    public Shape Shape => Clean.Shape;

    public static BlurSample Of(Picture whole, Window window, RestoreCall call)
    {
        RestoreOptions given = call.Options, options = new()
        {
            Noise = given.Noise,
            Gain = given.StatedGain,
            Offset = given.Offset,
            Correlation = given.Correlation,
            FindsHotPixels = given.FindsHotPixels,
            Jpeg = given.Jpeg,
            StoredJpeg = given.StoredJpeg,
            IgnoresJpeg = given.IgnoresJpeg,
            Saturation = given.SaturationOf(whole.Statistics) ?? double.PositiveInfinity,
        };
        call = call with { Options = options };
        Picture part = window.Shape == whole.Frame ? whole : Cut(whole, window);
        PictureNoise noise = new NoiseChoice(PictureTask.Deblur, call).For(part, camera: null);
        (Shape shape, bool[]? missing) = (part.Frame, noise.Picture.Statistics.Missing);
        float[] measured = Filled(noise.Picture);
        float[] smooth = Smoothing.Gaussian(measured, shape, ContrastWidth);
        double level = noise.WhiteLevel(0);
        double contrast = Vectors<float>.Distance(smooth, measured) / Math.Sqrt(shape.Count);
        bool isNoisy = level > LeastRemoved * contrast || noise.Kind == NoiseKind.Jpeg;
        float[] clean = isNoisy
            ? Filled(noise.Picture.WithValues(Restored.Cleaned(noise, call).Values, noise.Picture.Hidden))
            : [.. measured];
        double scale = contrast > 1e-6 ? BlurredPlane.Contrast / contrast : 0;
        Vectors<float>.Scale(scale, measured, measured);
        Vectors<float>.Scale(scale, clean, clean);
        var plane = new BlurredPlane(shape, clean, scale * level * (isNoisy ? LeftShare : 1))
        {
            Missing = missing is null ? null : Array.ConvertAll(missing, isMissing => isMissing ? 1f : 0),
            Saturated = SaturatedIn(part, options.Saturation.Value),
        };
        return new(
            plane,
            missing is null ? measured : [.. measured.Select((value, at) => missing[at] ? clean[at] : value)],
            noise.Profile.Planes[0].Scaled(noise.Profile.Variance * scale * scale),
            scale > 0 ? noise.Picture.Statistics.Unit / scale : 0);
    }

    private static float[] Filled(Picture picture) => picture.Statistics.Missing is { } missing
        ? new HoledPlane(picture.Frame, picture.ReadPlane(0), missing).Filled()
        : picture.ReadPlane(0);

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
