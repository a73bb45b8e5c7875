using Cosparse.Numerics;
using SkiaSharp;

namespace Cosparse.Cli;

/// <summary>A grey or colour picture with square pixels, between the values shown as black and as white.</summary>
internal sealed class PicturePanel(string title, string caption, NdArray picture, double black, double white)
    : Panel(title, caption)
{
    private const int LeastSide = 256;
    private const int GreatestSide = 768;

    public override int Width => Math.Max(LeastSide, Scaled(picture.Shape, 1));

    protected override int ContentHeight => Scaled(picture.Shape, 0);

    /// <summary>An axis's length as drawn. Small pictures grow by a whole factor, to keep pixels equal.</summary>
    public static int Scaled(Shape shape, int axis)
    {
        double side = Math.Max(shape[0], shape[1]);
        double zoom = side > GreatestSide ? GreatestSide / side : Math.Ceiling(LeastSide / side);
        return (int)Math.Ceiling(zoom * shape[axis]);
    }

    protected override void DrawContent(SKCanvas canvas)
    {
        Shape shape = picture.Shape;
        ReadOnlySpan<ushort> levels = Intensity.Quantize(Intensity.Of(picture), black, white, byte.MaxValue).Values;
        int channels = Pictures.ChannelCount(shape);
        byte[] rgba = new byte[4 * shape[0] * shape[1]];
        for (int i = 0; i < rgba.Length; i++)
        {
            (int pixel, int channel) = Math.DivRem(i, 4);
            rgba[i] = channel == 3 ? byte.MaxValue : (byte)levels[(pixel * channels) + (channels < 3 ? 0 : channel)];
        }

        var layout = new SKImageInfo(shape[1], shape[0], SKColorType.Rgba8888, SKAlphaType.Opaque);
        using SKImage image = SKImage.FromPixelCopy(layout, rgba);
        int width = Scaled(shape, 1);
        SKSamplingOptions sampling = width < shape[1] ? new(SKFilterMode.Linear, SKMipmapMode.Linear) : default;
        canvas.DrawImage(image, SKRect.Create((Width - width) / 2, 0, width, ContentHeight), sampling);
    }
}
