using System.Globalization;
using ScottPlot.TickGenerators;

namespace Cosparse.Cli;

/// <summary>Ticks at round dates or times, spelled as in ISO 8601. ScottPlot's own put the month first.</summary>
internal static class ClockTicks
{
    private const int MostTicks = 7;
    private const long Day = TimeSpan.TicksPerDay;

    private static readonly int[] Months = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 24_000];

    private static readonly double[] Seconds =
    [
        0.001, 0.005, 0.02, 0.1, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 10_800, 21_600, 43_200,
        86_400, 172_800, 604_800, 1_209_600,
    ];

    /// <summary>The ticks of an axis in days since the year 1, or in seconds if it has no dates.</summary>
    public static NumericManual Between(double first, double last, bool hasDate)
    {
        double unit = hasDate ? Day : TimeSpan.TicksPerSecond;
        DateTime At(double place) => new((long)Math.Clamp(place * unit, 0, DateTime.MaxValue.Ticks - Day));
        (IEnumerable<DateTime> times, string format) = RoundTimes(At(first), At(last), hasDate);
        var ticks = new NumericManual();
        foreach (DateTime time in times)
        {
            ticks.AddMajor(time.Ticks / unit, time.ToString(format, CultureInfo.InvariantCulture));
        }

        return ticks;
    }

    private static (IEnumerable<DateTime> Times, string Format) RoundTimes(DateTime first, DateTime last, bool hasDate)
    {
        double least = (last - first).TotalSeconds / MostTicks;
        if (least <= Seconds[^1])
        {
            double seconds = Seconds.First(each => each >= least);
            string clock = seconds < 1 ? "HH:mm:ss.fff" : seconds < 60 ? "HH:mm:ss" : "HH:mm";
            return (
                Multiples((long)(seconds * TimeSpan.TicksPerSecond), first.Ticks, last.Ticks)
                    .Select(at => new DateTime(at)),
                !hasDate ? clock : seconds < 86_400 ? $"{clock}\nyyyy-MM-dd" : "yyyy-MM-dd");
        }

        int from = (12 * first.Year) + first.Month - 1, to = (12 * last.Year) + last.Month - 1;
        int months = Months.First(each => each * MostTicks >= to - from);
        return (
            Multiples(months, from, to).Select(month => new DateTime((int)month / 12, 1 + ((int)month % 12), 1)),
            months < 12 ? "yyyy-MM" : "yyyy");
    }

    private static IEnumerable<long> Multiples(long step, long from, long to)
    {
        for (long at = (from + step - 1) / step * step; at <= to; at += step)
        {
            yield return at;
        }
    }
}
