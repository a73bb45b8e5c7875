using Cosparse.Experiments;
using ScottPlot;

namespace Cosparse.Cli;

/// <summary>Named curves on labelled axes, with a legend beside them if there are several.</summary>
internal sealed class CurvePanel(Chart chart) : ChartPanel(chart.Title, "")
{
    private const int MostMarkers = 30;

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle, MarkerShape.OpenSquare, MarkerShape.FilledTriangleUp, MarkerShape.OpenDiamond,
        MarkerShape.Eks, MarkerShape.FilledTriangleDown, MarkerShape.Cross, MarkerShape.OpenCircle,
    ];

    public override int Width => 560;

    protected override int ContentHeight => 340;

    protected override void Fill(Plot plot)
    {
        (double least, double greatest) = chart.Range ?? (double.MinValue, double.MaxValue);
        foreach ((int index, Curve curve) in chart.Curves.Index())
        {
            var drawn = plot.Add.Scatter(curve.X, Array.ConvertAll(curve.Y, y => Math.Clamp(y, least, greatest)));
            drawn.LegendText = Terminal.Printable(curve.Name);
            drawn.LineWidth = curve.IsScattered ? 0 : 1.5f;
            drawn.MarkerShape = Markers[index % Markers.Length];
            drawn.MarkerSize = curve.IsScattered || curve.X.Length <= MostMarkers ? 6 : 0;
        }

        LabelAxes(plot, chart.XLabel, chart.YLabel);
        plot.Axes.Bottom.TickGenerator = TicksFor(curve => curve.X);
        plot.Axes.Left.TickGenerator = TicksFor(curve => curve.Y);
        plot.Legend.IsVisible = false;
        if (chart.Curves.Count > 1)
        {
            plot.ShowLegend(Edge.Right);
            plot.Legend.ShadowColor = plot.Legend.OutlineColor = Colors.Transparent;
            plot.Legend.Margin = new(0);
        }

        if (chart.Range is not null)
        {
            double margin = 0.03 * (greatest - least);
            plot.Axes.AutoScaleX();
            plot.Axes.SetLimitsY(least - margin, greatest + margin);
        }
    }

    /// <summary>An axis that counts, such as one of iterations, has no ticks between its whole numbers.</summary>
    private ITickGenerator TicksFor(Func<Curve, double[]> coordinates) =>
        chart.Curves.SelectMany(coordinates).All(value => double.IsInteger(value) && value > 0)
            ? new ScottPlot.TickGenerators.NumericAutomatic { IntegerTicksOnly = true }
            : ValueTicks();
}
