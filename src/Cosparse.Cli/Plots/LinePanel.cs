using ScottPlot;

namespace Cosparse.Cli;

/// <summary>Series against their index, with a legend if there are several.</summary>
internal sealed class LinePanel(string title, IReadOnlyList<LinePanel.Series> lines) : ChartPanel(title, "index")
{
    public override int Width => 800;

    protected override int ContentHeight => 360;

    protected override void Fill(Plot plot)
    {
        foreach (Series line in lines)
        {
            var drawn = plot.Add.ScatterLine(Outline(line.Values, index => index));
            drawn.LegendText = lines.Count > 1 ? Terminal.Printable(line.Name) : "";
            drawn.LineWidth = 1.5f;
            drawn.MarkerSize = line.Values.Length < 50 ? 5 : 0;
        }

        plot.Axes.Left.TickGenerator = ValueTicks();
    }

    internal sealed record Series(string Name, double[] Values);
}
