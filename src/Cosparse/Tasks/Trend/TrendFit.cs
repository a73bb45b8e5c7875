namespace Cosparse.Tasks;

/// <summary>A series in pieces. Rows are counted from zero, and those with a missing value count too.</summary>
public sealed class TrendFit : TaskResult
{
    internal static readonly Notice Drifting = new(
        "drift", "The series rises or falls steadily in places, which levels cannot follow.");

    private readonly MeasuredSeries _series;
    private readonly TrendEstimate _estimate;

    internal TrendFit(MeasuredSeries series, TrendEstimate estimate, string solver, int passes)
        : this(series, estimate, Evaluate(series, estimate.Changes, estimate.Pieces), solver, passes)
    {
    }

    private TrendFit(MeasuredSeries series, TrendEstimate estimate, double[] values, string solver, int passes)
        : base(new(solver, estimate.Converged, passes, series.DistanceFrom(values))
        {
            Notices = [.. WarningsOf(series, estimate, passes)],
        })
    {
        (_series, _estimate, Values) = (series, estimate, values);
        ChangePoints = Array.ConvertAll(estimate.Changes, index => series.Rows[index]);
        Outliers = [.. estimate.Outliers.Select(index => series.Rows[index])];
        Segments = [.. estimate.Pieces.Select(SegmentOf)];
    }

    /// <summary>The fit at every row. It goes on through gaps.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>The first row of each segment but the first.</summary>
    public IReadOnlyList<int> ChangePoints { get; }

    /// <summary>The pieces in order, one more than there are changes.</summary>
    public IReadOnlyList<TrendSegment> Segments { get; }

    /// <summary>The rows that the fit passed over as outliers. ℓ1 trend filtering has none.</summary>
    public IReadOnlyList<int> Outliers { get; }

    /// <summary>The length, in usual steps of time, of a season that was set aside; null if there is none.</summary>
    public double? Period => _estimate.Period;

    /// <summary>The standard deviation about the trend, without the outliers and the season.</summary>
    public double Noise => _estimate.Noise * _series.Scale;

    /// <summary>
    /// Whether the order is 0 although some segment rises or falls steadily, which order 1 would show.
    /// </summary>
    public bool Drifts => _estimate.Drifts;

    /// <summary>The levels and lines by which the changes were found, at every row, if the series drifts.</summary>
    internal double[]? Drift() => Drifts ? Evaluate(_series, _estimate.Changes, _estimate.Slopes!) : null;

    private static IEnumerable<Notice> WarningsOf(MeasuredSeries series, TrendEstimate estimate, int passes)
    {
        if (estimate.Drifts)
        {
            yield return Drifting;
        }

        if (estimate.NarrowSteps is [int first, .. int[] others])
        {
            yield return new(
                "step-or-drift",
                $"The step at row {series.Rows[first]}" +
                (others.Length > 0 ? $", like {others.Length} more," : "") +
                " fits better than a steady drift, but only a little.");
        }

        if (!estimate.Converged)
        {
            yield return new("not-converged", $"Trend filtering stopped unconverged after {passes} passes.");
        }
    }

    private static (int Start, int End) RowsOf(MeasuredSeries series, int[] changes, int segment) => (
        segment == 0 ? 0 : series.Rows[changes[segment - 1]],
        segment == changes.Length ? series.Length : series.Rows[changes[segment]]);

    private static double[] Evaluate(MeasuredSeries series, int[] changes, Piece[] pieces)
    {
        double[] values = new double[series.Length];
        for (int segment = 0; segment < pieces.Length; segment++)
        {
            (int start, int end) = RowsOf(series, changes, segment);
            for (int row = start; row < end; row++)
            {
                values[row] = series.Scale * pieces[segment].At(series.Times[row]);
            }
        }

        return values;
    }

    private TrendSegment SegmentOf(Piece piece, int segment)
    {
        (int start, int end) = RowsOf(_series, _estimate.Changes, segment);
        double time = _series.Times[start], scale = _series.Scale, step = _series.Step;
        return new(
            start,
            end - start,
            scale * piece.At(time),
            scale * piece.SlopeAt(time) / step,
            scale * piece.Curvature / step / step);
    }
}
