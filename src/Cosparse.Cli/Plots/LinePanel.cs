using Cosparse.Tasks;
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
            var drawn = plot.Add.ScatterLine(Outline(line.Values));
            drawn.LegendText = lines.Count > 1 ? Terminal.Printable(line.Name) : "";
            drawn.LineWidth = 1.5f;
            drawn.MarkerSize = line.Values.Length < 50 ? 5 : 0;
        }

        plot.Axes.Left.TickGenerator = ValueTicks();
    }

    /// <summary>The points to draw. Of many that share a column of pixels, only the extremes would show.</summary>
    private List<Coordinates> Outline(ReadOnlySpan<double> values)
    {
        List<Coordinates> points = [];
        int run = Math.Max(1, values.Length / (2 * Width));
        for (int start = 0; start < values.Length; start += run)
        {
            ReadOnlySpan<double> part = values.Slice(start, Math.Min(run, values.Length - start));
            (double least, double greatest) = Intensity.Range(part);
            points.AddRange(run == 1 || double.IsNaN(part[0])
                ? [new(start, part[0])]
                : [new(start, least), new(start, greatest)]);
        }

        return points;
    }

    internal sealed record Series(string Name, double[] Values);
}
