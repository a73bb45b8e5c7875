namespace Cosparse.Tasks;

/// <summary>
/// Finds the spikes that are too long for the running median. Such a piece is brief and lies beyond both of its
/// neighbours, as a pulse does; but a pulse keeps to a level of its own, and a spike does not.
/// </summary>
internal static class Bursts
{
    /// <summary>A spike is at most this many times as long as the running median can remove.</summary>
    private const int MostLengths = 3;

    /// <summary>Its neighbours are together at least this many times as long.</summary>
    private const int LeastSurroundings = 20;

    /// <summary>Its own spread exceeds the noise by this many standard errors.</summary>
    private const double LeastRoughness = 4;

    /// <summary>Has the filter replace each spike by the piece beside it, and says whether there was any.</summary>
    public static bool Remove(RunningMedianFilter filter, double[] times, List<Change> changes, ChangeSearch search)
    {
        int[] bounds = [0, .. changes.Select(change => change.Index), times.Length];
        Piece[] pieces = search.PiecesBetween(changes);
        double noise = search.NoiseAmong(changes);
        List<(int Index, double Value)> replaced = [];
        int longest = MostLengths * filter.LongestBurst;
        for (int first = 0, next = 1; first < pieces.Length; first = next++)
        {
            // The search may have cut a spike into several pieces.
            while (next < pieces.Length && bounds[next + 1] - bounds[first] <= longest)
            {
                next++;
            }

            (int start, int end) = (bounds[first], bounds[next]);
            int around = bounds[Math.Min(next + 1, pieces.Length)] - bounds[Math.Max(first - 1, 0)] - (end - start);
            if (end - start > longest || around < LeastSurroundings * (end - start))
            {
                continue;
            }

            Piece before = pieces[first > 0 ? first - 1 : next], after = next < pieces.Length ? pieces[next] : before;
            Moments run = Moments.Of(new(times, filter.Values), start, end);
            bool isBeyond = (run.Value - before.At(run.Time)) * (run.Value - after.At(run.Time)) > 0;

            // The farthest point is left out, so that one outlier does not make a spike of a pulse.
            double farthest = filter.Values[start..end].Max(value => Math.Abs(value - run.Value));
            double spread = Math.Sqrt((run.Y2 - (farthest * farthest * run.Count / (run.Count - 1))) / run.Count);
            if (isBeyond && spread > noise * (1 + (LeastRoughness / Math.Sqrt(end - start))))
            {
                replaced.AddRange(Enumerable.Range(start, end - start).Select(at => (at, before.At(times[at]))));
            }
        }

        filter.Replace(replaced);
        return replaced.Count > 0;
    }
}
