using System.Text;
using SkiaSharp;

namespace Cosparse.Cli;

/// <summary>Rows of panels, which can be drawn as PNG or SVG. The drawing libraries load only then.</summary>
internal sealed class Figure(IReadOnlyList<Panel> panels, int columns = int.MaxValue)
{
    private const int Margin = 16;

    private readonly Panel[][] _rows = [.. panels.Chunk(columns)];

    private int Width => _rows.Max(row => row.Sum(panel => panel.Width + Margin)) + Margin;

    private int Height => _rows.Sum(HeightOf) + Margin;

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

    private static int HeightOf(Panel[] row) => row.Max(panel => panel.Height) + Margin;

    private void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        canvas.Translate(Margin, Margin);
        foreach (Panel[] row in _rows)
        {
            canvas.Save();
            foreach (Panel panel in row)
            {
                panel.Draw(canvas);
                canvas.Translate(panel.Width + Margin, 0);
            }

            canvas.Restore();
            canvas.Translate(0, HeightOf(row));
        }
    }
}
