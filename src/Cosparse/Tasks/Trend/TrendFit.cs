namespace Cosparse.Tasks;

/// <summary>A series in pieces. Rows are counted from zero, and those with a missing value count too.</summary>
public sealed class TrendFit
{
    private readonly MeasuredSeries _series;
    private readonly TrendEstimate _estimate;

    internal TrendFit(MeasuredSeries series, TrendEstimate estimate, int iterations)
    {
        (_series, _estimate, Iterations) = (series, estimate, iterations);
        ChangePoints = Array.ConvertAll(estimate.Changes, index => series.Rows[index]);
        Outliers = [.. estimate.Outliers.Select(index => series.Rows[index])];
        Segments = [.. estimate.Pieces.Select(SegmentOf)];
        double[] values = Evaluate(estimate.Pieces);
        double squares = 0;
        for (int i = 0; i < series.Rows.Length; i++)
        {
            double error = series.Known.Values[i] - (values[series.Rows[i]] / series.Scale);
            squares += error * error;
        }

        (Values, Residual) = (values, Math.Sqrt(squares) * series.Scale);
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

    /// <summary>‖y − x‖ over all known values.</summary>
    public double Residual { get; }

    /// <summary>The passes over the series.</summary>
    public int Iterations { get; }

    /// <summary>False if ℓ1 trend filtering ran out of iterations.</summary>
    public bool Converged => _estimate.Converged;

    /// <summary>
    /// Whether the order is 0 although some segment rises or falls steadily, which order 1 would show.
    /// </summary>
    public bool Drifts => _estimate.Slopes?.Any(piece => piece.Degree > 0) ?? false;

    /// <summary>The rows of the changes that fit only a little better than a steady drift.</summary>
    internal int[] NarrowSteps => Array.ConvertAll(_estimate.NarrowSteps, index => _series.Rows[index]);

    /// <summary>The levels and lines by which the changes were found, at every row, if the series drifts.</summary>
    internal double[]? Drift() => Drifts ? Evaluate(_estimate.Slopes!) : null;

    private (int Start, int End) RowsOf(int segment) => (
        segment == 0 ? 0 : ChangePoints[segment - 1],
        segment == ChangePoints.Count ? _series.Length : ChangePoints[segment]);

    private TrendSegment SegmentOf(Piece piece, int segment)
    {
        (int start, int end) = RowsOf(segment);
        double time = _series.Times[start], scale = _series.Scale, step = _series.Step;
        return new(
            start,
            end - start,
            scale * piece.At(time),
            scale * piece.SlopeAt(time) / step,
            scale * piece.Curvature / step / step);
    }

    private double[] Evaluate(Piece[] pieces)
    {
        double[] values = new double[_series.Length];
        for (int segment = 0; segment < pieces.Length; segment++)
        {
            (int start, int end) = RowsOf(segment);
            for (int row = start; row < end; row++)
            {
                values[row] = _series.Scale * pieces[segment].At(_series.Times[row]);
            }
        }

        return values;
    }
}
