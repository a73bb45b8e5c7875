using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;
using ScottPlot;

namespace Cosparse.Cli;

/// <summary>A series against its times, with its fit, its changes and its outliers.</summary>
internal sealed class SeriesPanel(string title, SeriesTable series, TrendFit fit) : ChartPanel(title, series.TimeName)
{
    /// <summary>More lines than this would hide the series.</summary>
    private const int MostMarked = 100;

    private const int MostOutliers = 2000;

    private static readonly Color Measured = Color.FromHex("#9aa5b1"), Fitted = Color.FromHex("#c2410c");

    public override int Width => 960;

    protected override int ContentHeight => 400;

    private double[] Places => series.Axis.Places;

    protected override void Fill(Plot plot)
    {
        double[] values = ShownValues();
        foreach (int change in fit.ChangePoints.Count <= MostMarked ? fit.ChangePoints : [])
        {
            plot.Add.VerticalLine(Places[change], 1, Fitted.WithAlpha(0.45), LinePattern.Dotted);
        }

        AddLine(plot, "measured", values, Measured, 1).MarkerSize = values.Length <= 200 ? 4 : 0;
        if (fit.Outliers.Count > 0)
        {
            int stride = 1 + (fit.Outliers.Count / MostOutliers);
            var marks = plot.Add.ScatterPoints(
                fit.Outliers.Where((_, i) => i % stride == 0).Select(row => new Coordinates(Places[row], values[row]))
                    .ToList(),
                Color.FromHex("#1d4ed8"));
            (marks.LegendText, marks.MarkerShape, marks.MarkerSize) = ("outliers", MarkerShape.OpenCircle, 5);
        }

        if (fit.Drift() is double[] drift)
        {
            AddLine(plot, "drift", drift, Color.FromHex("#0f766e"), 1.5f).LinePattern = LinePattern.DenselyDashed;
        }

        AddLine(plot, "fit", fit.Values.Span, Fitted, 2);
        plot.HideGrid();
        plot.ShowLegend(Edge.Right);
        plot.Axes.Margins(horizontal: 0.02, vertical: 0.05);
        plot.Axes.Left.TickGenerator = ValueTicks();
        plot.Axes.Bottom.TickGenerator = series.Axis.IsClock
            ? ClockTicks.Between(Places[0], Places[^1], series.Axis.HasDate)
            : new ScottPlot.TickGenerators.NumericAutomatic { LabelFormatter = place => $"{place + 0.0:G12}" };
    }

    /// <summary>A wild outlier is drawn at the edge, or it would flatten all the rest.</summary>
    private double[] ShownValues()
    {
        double[] values = Array.ConvertAll(
            series.Values.ToArray(), value => double.IsFinite(value) ? value : double.NaN);
        HashSet<int> outliers = [.. fit.Outliers];
        (double least, double greatest) =
            Intensity.Range([.. values.Where((_, row) => !outliers.Contains(row))]);
        double margin = greatest - least;
        foreach (int row in margin > 0 ? outliers : [])
        {
            values[row] = Math.Clamp(values[row], least - margin, greatest + margin);
        }

        return values;
    }

    private ScottPlot.Plottables.Scatter AddLine(
        Plot plot, string name, ReadOnlySpan<double> values, Color colour, float width)
    {
        var line = plot.Add.ScatterLine(Outline(values, row => Places[row]), colour);
        (line.LegendText, line.LineWidth) = (name, width);
        return line;
    }
}
