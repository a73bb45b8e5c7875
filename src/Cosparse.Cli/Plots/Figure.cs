using System.Text;
using SkiaSharp;

namespace Cosparse.Cli;

/// <summary>A row of panels, which can be drawn as PNG or SVG. The drawing libraries load only then.</summary>
internal sealed class Figure(IReadOnlyList<Panel> panels)
{
    private const int Margin = 16;

    private int Width => panels.Sum(panel => panel.Width + Margin) + Margin;

    private int Height => panels.Max(panel => panel.Height) + (2 * Margin);

    public byte[] ToPng()
    {
        using var bitmap = new SKBitmap(Width, Height, SKColorType.Rgba8888, SKAlphaType.Opaque);
        using (var canvas = new SKCanvas(bitmap))
        {
            Draw(canvas);
        }

        using SKData png = bitmap.Encode(SKEncodedImageFormat.Png, quality: 100);
        return png.ToArray();
    }

    public byte[] ToSvg()
    {
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(Width, Height), stream))
        {
            Draw(canvas);
        }

        // Skia ends each list of positions with a comma, which SVG's grammar does not allow.
        string svg = Encoding.UTF8.GetString(stream.ToArray()).Replace(", \"", "\"", StringComparison.Ordinal);
        string style = $"<style>{PlotFont.StyleSheet} image {{ image-rendering: pixelated; }}</style>\n";
        return Encoding.UTF8.GetBytes(svg.Insert(svg.LastIndexOf("</svg>", StringComparison.Ordinal), style));
    }

    private void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        canvas.Translate(Margin, Margin);
        foreach (Panel panel in panels)
        {
            panel.Draw(canvas);
            canvas.Translate(panel.Width + Margin, 0);
        }
    }
}
