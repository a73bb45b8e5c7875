namespace Cosparse.Tasks;

/// <summary>
/// The default method: sets the season and the outliers aside, finds the changes, and fits the pieces.
/// </summary>
internal static class Segmentation
{
    /// <summary>
    /// The standard deviations of the noise by which an outlier must stand out, however sudden it is.
    /// </summary>
    private const double LeastOutlier = 2.5;

    /// <summary>
    /// A second reading of the series serves if it leaves less than this share of the first one's noise.
    /// </summary>
    private const double BetterShare = 0.75;

    private const int LeastCycleOfPieces = 16;

    public static TrendEstimate Fit(MeasuredSeries series, int order, Action countPass)
    {
        (Season? season, RunningMedianFilter filter) = Clean(series, order);
        TrendEstimate estimate = Fit(series.Known.Times, filter, order, countPass) with { Period = season?.Period };

        // Pieces that take turns at uneven lengths can pass for a season, which then fits them badly.
        return estimate.Period > LeastCycleOfPieces
            && Fit(series.Known.Times, new(series.Known.Values), order, countPass) is var plain
            && plain.Noise < BetterShare * estimate.Noise
                ? plain
                : estimate;
    }

    private static TrendEstimate Fit(double[] times, RunningMedianFilter filter, int order, Action countPass)
    {
        var points = new Points(times, filter.Cleaned);
        var search = new ChangeSearch(points, order, filter.LongestBurst + 1);
        List<Change> changes = search.Run(countPass);
        if (Bursts.Remove(filter, times, changes, search))
        {
            search = new ChangeSearch(points, order, filter.LongestBurst + 1);
            changes = search.Run(countPass);
        }

        if (order > 0 && search.Wanders && InRates(points, order, countPass) is [_, ..] bends
            && search.NoiseAmong(bends) < BetterShare * search.NoiseAmong(changes))
        {
            changes = bends;
        }

        // In a series that wanders, a sharp turn stands out from the running median and yet is nothing unusual.
        double noise = search.NoiseAmong(changes);
        filter.Restore(LeastOutlier * noise);
        Piece[] pieces = JoinedFit.Of(points, changes, order, filter.Indices);
        return new([.. changes.Select(change => change.Index)], pieces)
        {
            Outliers = filter.Indices,
            Noise = noise,
            NarrowSteps = [.. changes.Where(change => change.MayBeDrift).Select(change => change.Index)],
            Slopes = order == 0 ? search.PiecesBetween(changes) : null,
        };
    }

    /// <summary>A season hides outliers, and outliers hide a season, so either may have to go first.</summary>
    private static (Season? Season, RunningMedianFilter Filter) Clean(MeasuredSeries series, int order)
    {
        int[] beats = series.Beats();
        Season? season = Season.Find(series.Known.Values, beats, order);
        var filter = new RunningMedianFilter(season?.Adjusted ?? series.Known.Values);
        return season is null && filter.Indices.Count > 0 && Season.Find(filter.Cleaned, beats, order) is Season hidden
            ? (hidden, new(hidden.RemoveFrom(series.Known.Values)))
            : (season, filter);
    }

    /// <summary>
    /// The changes in the series' rate, one order lower. In a running total, such as a distance, the noise adds up too,
    /// and hides bends that are plain steps in the rate.
    /// </summary>
    private static List<Change> InRates(Points points, int order, Action countPass)
    {
        (double[] t, double[] y) = points;
        var filter = new RunningMedianFilter(
            [.. Enumerable.Range(0, y.Length - 1).Select(i => (y[i + 1] - y[i]) / (t[i + 1] - t[i]))]);
        var search = new ChangeSearch(
            new(t[..^1], filter.Cleaned), order - 1, Math.Max(order + 2, filter.LongestBurst + 1));
        return search.Run(countPass).ConvertAll(change => change with { Ties = Math.Min(order, change.Ties + 1) });
    }
}
