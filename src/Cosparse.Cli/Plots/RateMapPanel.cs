using Cosparse.Experiments;
using ScottPlot;

namespace Cosparse.Cli;

/// <summary>A phase diagram in the papers' shades, with its 50% curve.</summary>
internal sealed class RateMapPanel(RateMap map) : ChartPanel(map.Title, "white: all recovered; black: none; line: 50%")
{
    public override int Width => 360;

    protected override int ContentHeight => 340;

    protected override void Fill(Plot plot)
    {
        int grid = map.Rates.Length;
        double[,] cells = new double[grid, grid];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[grid - 1 - (i % grid), i / grid] = map.Rates[i / grid][i % grid];
        }

        // Each cell is centred on its own δ and ρ.
        double first = 0.5 / grid, last = 1 + first;
        var shades = plot.Add.Heatmap(cells);
        shades.Colormap = new ScottPlot.Colormaps.Grayscale();
        shades.ManualRange = new(0, 1);
        shades.Rectangle = new(first, last, first, last);
        plot.Add.ScatterLine(map.Transition.X, map.Transition.Y, Colors.OrangeRed).LineWidth = 2;
        plot.HideGrid();
        plot.Axes.SetLimits(first, last, first, last);
        LabelAxes(plot, RateMap.DeltaLabel, RateMap.RhoLabel);
    }
}
