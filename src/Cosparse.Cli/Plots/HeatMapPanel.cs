using Cosparse.Numerics;
using ScottPlot;

namespace Cosparse.Cli;

/// <summary>A real matrix in false colour with a colour bar, at the size of a picture of its shape.</summary>
internal sealed class HeatMapPanel(string title, string caption, NdArray<double> matrix) : ChartPanel(title, caption)
{
    private const int BarWidth = 110;
    private const int LeastHeight = 96;

    public override int Width => PicturePanel.Scaled(matrix.Shape, 1) + BarWidth;

    protected override int ContentHeight => Math.Max(LeastHeight, PicturePanel.Scaled(matrix.Shape, 0));

    protected override void Fill(Plot plot)
    {
        double[,] cells = new double[matrix.Shape[0], matrix.Shape[1]];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i / matrix.Shape[1], i % matrix.Shape[1]] = matrix.Values[i];
        }

        plot.HideAxesAndGrid();
        plot.Add.ColorBar(plot.Add.Heatmap(cells)).Axis.TickGenerator = ValueTicks();
        plot.Axes.Margins(0, 0);
        plot.Layout.Fixed(new PixelPadding(0, BarWidth, 0, 0));
    }
}
