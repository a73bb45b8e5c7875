using SkiaSharp;

namespace Cosparse.Cli;

/// <summary>One part of a figure, with a title above it and a caption below.</summary>
internal abstract class Panel(string title, string caption)
{
    private const int TitleHeight = 28;
    private const int CaptionHeight = 24;

    public abstract int Width { get; }

    public int Height => TitleHeight + ContentHeight + CaptionHeight;

    protected abstract int ContentHeight { get; }

    public void Draw(SKCanvas canvas)
    {
        DrawCentred(canvas, title, size: 17, baseline: TitleHeight - 10);
        DrawCentred(canvas, caption, size: 14, baseline: Height - 4);
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.Translate(0, TitleHeight);
        DrawContent(canvas);
    }

    protected abstract void DrawContent(SKCanvas canvas);

    private void DrawCentred(SKCanvas canvas, string text, float size, float baseline)
    {
        text = Terminal.Printable(text);
        using var font = new SKFont(PlotFont.Typeface, size) { Subpixel = true, Hinting = SKFontHinting.None };
        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        font.Size *= Math.Min(1, Width / font.MeasureText(text));
        canvas.DrawText(text, Width / 2f, baseline, SKTextAlign.Center, font, ink);
    }
}
