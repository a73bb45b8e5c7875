using ScottPlot;
using SkiaSharp;

namespace Cosparse.Cli;

/// <summary>A panel that ScottPlot draws, with its axes, legends and colour bars.</summary>
internal abstract class ChartPanel(string title, string caption) : Panel(title, caption)
{
    protected abstract void Fill(Plot plot);

    protected sealed override void DrawContent(SKCanvas canvas)
    {
        PlotFont.UseInCharts();
        using var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.FigureBackground.Color = Colors.Transparent;
        Fill(plot);
        plot.Render(canvas, new PixelRect(0, Width, ContentHeight, 0));
    }

    protected static void LabelAxes(Plot plot, string horizontal, string vertical)
    {
        plot.XLabel(horizontal, size: 14);
        plot.YLabel(vertical, size: 14);
    }

    /// <summary>Ticks whose labels keep their digits at any scale; ScottPlot's own show 1e-9 as 0.</summary>
    protected static ITickGenerator ValueTicks() =>
        new ScottPlot.TickGenerators.NumericAutomatic { LabelFormatter = value => $"{value + 0.0:G6}" };
}
