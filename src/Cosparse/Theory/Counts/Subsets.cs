namespace Cosparse.Theory;

/// <summary>The cosupports of one size that a search for a maximum visits: all of them, or else a sample.</summary>
internal sealed record Subsets(IEnumerable<int[]> Sets, bool IsComplete)
{
    private const int MostSamples = 200;

    /// <summary>As many sets as the work allows at this cost for each.</summary>
    public static Subsets Of(int total, int count, double cost, Inquiry inquiry)
    {
        if (Count(total, count) * cost <= Inquiry.Work)
        {
            return new(All(total, count), IsComplete: true);
        }

        int samples = Inquiry.Affordable(4 * cost, 0, MostSamples);
        return new(Enumerable.Range(0, samples).Select(_ => inquiry.Choose(total, count)), IsComplete: false);
    }

    /// <summary>The binomial coefficient; infinite if it is out of range.</summary>
    public static double Count(int total, int count) => Math.Round(double.Exp2(Log2Count(total, count)));

    public static double Log2Count(int total, int count) =>
        Enumerable.Range(0, Math.Min(count, total - count)).Sum(i => Math.Log2((total - i) / (i + 1.0)));

    /// <summary>Every set, in lexicographic order.</summary>
    public static IEnumerable<int[]> All(int total, int count)
    {
        int[] set = [.. Enumerable.Range(0, count)];
        while (true)
        {
            yield return [.. set];
            int moved = count - 1;
            while (moved >= 0 && set[moved] == total - count + moved)
            {
                moved--;
            }

            if (moved < 0)
            {
                yield break;
            }

            set[moved]++;
            for (int i = moved + 1; i < count; i++)
            {
                set[i] = set[i - 1] + 1;
            }
        }
    }
}
