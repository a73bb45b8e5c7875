using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Replaces the values that lie far from a running median, by the measure of the noise around them. The median follows
/// steps and slopes, but no excursion that fills less than half of its window.
/// </summary>
internal sealed class RunningMedianFilter
{
    private const double Threshold = 4;
    private const int BlockLength = 32;

    private readonly double[] _medians;

    public RunningMedianFilter(double[] values)
    {
        int count = values.Length;
        LongestBurst = count < 5 ? 0 : count < 20 ? 1 : count < 60 ? 2 : Math.Clamp(count / 150, 3, 10);
        (Values, _medians, Cleaned) = (values, RunningMedians(values, LongestBurst), [.. values]);
        double everywhere = Threshold * StepSpread(0, count);
        for (int start = 0; start < count; start += BlockLength)
        {
            CleanBlock(start, everywhere);
        }
    }

    /// <summary>
    /// The most points in a row that can be outliers. What a reader takes for a spike grows with the series.
    /// </summary>
    public int LongestBurst { get; }

    public double[] Values { get; }

    public double[] Cleaned { get; }

    /// <summary>The places of the outliers, in order.</summary>
    public List<int> Indices { get; private set; } = [];

    /// <summary>Takes further values for outliers.</summary>
    public void Replace(List<(int Index, double Value)> replacements)
    {
        replacements.ForEach(each => Cleaned[each.Index] = each.Value);
        Indices = [.. Indices.Union(replacements.Select(each => each.Index)).Order()];
    }

    /// <summary>Puts back the outliers that lie within some distance of what replaced them.</summary>
    public void Restore(double distance)
    {
        foreach (int index in Indices.Where(index => Math.Abs(Values[index] - Cleaned[index]) <= distance))
        {
            Cleaned[index] = Values[index];
        }

        Indices.RemoveAll(index => Cleaned[index] == Values[index]);
    }

    /// <summary>Near each end, the window stays where it last fits.</summary>
    [MethodImpl(Kernel.Hot)]
    private static double[] RunningMedians(double[] values, int half)
    {
        double[] medians = new double[values.Length], window = values[..((2 * half) + 1)];
        Array.Sort(window);
        medians.AsSpan(0, half + 1).Fill(window[half]);
        for (int centre = half + 1; centre < values.Length - half; centre++)
        {
            double leaving = values[centre - half - 1], entering = values[centre + half];
            int from = 0, to = 0;
            foreach (double value in window)
            {
                from += value < leaving ? 1 : 0;
                to += value < entering ? 1 : 0;
            }

            to -= to > from ? 1 : 0;
            int low = Math.Min(from, to), up = to < from ? 1 : 0;
            window.AsSpan(low + 1 - up, Math.Abs(to - from)).CopyTo(window.AsSpan(low + up));
            window[to] = entering;
            medians[centre] = window[half];
        }

        medians.AsSpan(values.Length - half).Fill(window[half]);
        return medians;
    }

    [MethodImpl(Kernel.Hot)]
    private void CleanBlock(int start, double everywhere)
    {
        double? here = null;
        for (int i = start; i < Math.Min(Values.Length, start + BlockLength); i++)
        {
            double expected = Expected(i), distance = Math.Abs(Values[i] - expected);
            distance = distance > everywhere ? Math.Min(distance, DistanceFromSides(i)) : distance;
            if (distance > everywhere && distance > (here ??= Threshold * SpreadAround(start)))
            {
                Cleaned[i] = expected;
                Indices.Add(i);
            }
        }
    }

    /// <summary>
    /// Beside a step, the median is the extreme of its own side, and would wear the step down. The median of the points
    /// up to this one, or of those from it on, is not.
    /// </summary>
    private double DistanceFromSides(int index)
    {
        double From(int centre) => centre < 0 || centre >= Values.Length
            ? double.PositiveInfinity
            : Math.Abs(Values[index] - _medians[centre]);
        return Math.Min(From(index - LongestBurst), From(index + LongestBurst));
    }

    /// <summary>The median; near an end, the value nearest to the point between that and the medians' trend.</summary>
    [MethodImpl(Kernel.Inline)]
    private double Expected(int index)
    {
        int last = Values.Length - 1, centre = Math.Clamp(index, LongestBurst, last - LongestBurst);
        if (centre == index)
        {
            return _medians[index];
        }

        double median = _medians[centre], onward = (2 * median) - _medians[Math.Clamp((2 * centre) - index, 0, last)];
        return Math.Clamp(Values[index], Math.Min(median, onward), Math.Max(median, onward));
    }

    private double StepSpread(int start, int end) =>
        Quantiles.Spread(end - start - 1, i => Values[start + i + 1] - Values[start + i]) / Math.Sqrt(2);

    /// <summary>
    /// The larger of the spreads in a block and those beside it, so that a noisy stretch is so to its edge.
    /// </summary>
    private double SpreadAround(int block)
    {
        double spread = 0;
        for (int start = block - BlockLength; start <= block; start += BlockLength)
        {
            int first = Math.Max(0, Math.Min(start, Values.Length - (2 * BlockLength)));
            spread = Math.Max(spread, StepSpread(first, Math.Min(Values.Length, first + (2 * BlockLength))));
        }

        return spread;
    }
}
