using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A pattern that repeats, such as a year's in monthly figures. Its size may swell and shrink.</summary>
internal sealed class Season
{
    private const int MostPhases = 64;

    /// <summary>Pieces that take turns more slowly than this are changes, however regular they are.</summary>
    private const int LongestCycleOfPieces = 31;

    private readonly int[] _rows;
    private readonly double[] _pattern;

    private Season(double period, double[] pattern, double[] values, int[] rows)
    {
        (Period, _pattern, _rows) = (period, pattern, rows);
        Adjusted = RemoveFrom(values);
    }

    /// <summary>The length of a cycle, in rows.</summary>
    public double Period { get; }

    /// <summary>The values in which it was found, without it.</summary>
    public double[] Adjusted { get; }

    /// <summary>The strongest season of the values at some rows; null if there is none.</summary>
    public static Season? Find(double[] values, int[] rows, int order)
    {
        double[] series = WithoutGaps(values, rows);
        if (Periodogram.Period(series) is not double period)
        {
            return null;
        }

        double[] level = MovingAverage(series, (int)Math.Round(period));
        Vectors<double>.Subtract(series, level, series);
        double[] profile = Profile(series, period), pattern = Repeat(profile, period, series.Length);
        double cycles = series.Length / period;

        // A profile explains one part in `cycles` of anything.
        double left = Vectors<double>.Distance(series, pattern) / Vectors<double>.Norm(series);
        if (!(1 - (left * left) > 0.05 + (2.2 / cycles))
            || (period > LongestCycleOfPieces && IsInPieces(profile, order)))
        {
            return null;
        }

        FollowSize(pattern, series, (int)Math.Max(3 * period, 36));
        return new(period, pattern, values, rows);
    }

    public double[] RemoveFrom(double[] values)
    {
        double[] adjusted = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            adjusted[i] = values[i] - _pattern[_rows[i] - _rows[0]];
        }

        return adjusted;
    }

    /// <summary>A value for each row from the first known to the last, on straight lines through the gaps.</summary>
    [MethodImpl(Kernel.Hot)]
    private static double[] WithoutGaps(double[] values, int[] rows)
    {
        double[] series = new double[rows[^1] - rows[0] + 1];
        for (int i = 0; i < values.Length; i++)
        {
            int at = rows[i] - rows[0], gap = i > 0 ? rows[i] - rows[i - 1] : 0;
            series[at] = values[i];
            for (int back = 1; back < gap; back++)
            {
                series[at - back] = double.Lerp(values[i], values[i - 1], (double)back / gap);
            }
        }

        return series;
    }

    /// <summary>Near each end, the window stays where it last fits.</summary>
    [MethodImpl(Kernel.Hot)]
    private static double[] MovingAverage(double[] series, int width)
    {
        double[] averages = new double[series.Length];
        double sum = Vectors<double>.Sum(series.AsSpan(0, width));
        for (int i = 0; i < series.Length; i++)
        {
            int start = i - (width / 2);
            sum += start > 0 && start + width <= series.Length ? series[start + width - 1] - series[start - 1] : 0;
            averages[i] = sum / width;
        }

        return averages;
    }

    /// <summary>The median at each phase of the cycle, about a mean of zero.</summary>
    private static double[] Profile(double[] series, double period)
    {
        int count = Math.Min((int)Math.Round(period), MostPhases);
        List<double>[] phases = [.. Enumerable.Range(0, count).Select(_ => new List<double>())];
        for (int i = 0; i < series.Length; i++)
        {
            phases[(int)((i * (count / period)) + 0.5) % count].Add(series[i]);
        }

        double[] profile =
            Array.ConvertAll(phases, phase => phase.Count > 0 ? Quantiles.Median(phase.Count, i => phase[i]) : 0);
        double mean = profile.Average();
        return Array.ConvertAll(profile, value => value - mean);
    }

    [MethodImpl(Kernel.Hot)]
    private static double[] Repeat(double[] profile, double period, int length)
    {
        double[] pattern = new double[length];
        for (int i = 0; i < length; i++)
        {
            double place = i * (profile.Length / period);
            int phase = (int)place % profile.Length;
            pattern[i] = double.Lerp(profile[phase], profile[(phase + 1) % profile.Length], place - (int)place);
        }

        return pattern;
    }

    /// <summary>Whether two pieces fit a cycle better than a wave does, as they do a machine's on and off.</summary>
    private static bool IsInPieces(double[] profile, int order)
    {
        int count = profile.Length, degree = Math.Min(order, 1);
        var twice = new Points([.. Enumerable.Range(0, 2 * count).Select(i => (double)i)], [.. profile, .. profile]);

        // The phase that a jump falls in holds some of each side, so it is left out.
        double pieces = Enumerable.Range(0, count).Min(first => Enumerable.Range(first + 1, count - 1).Min(second =>
            Moments.Of(twice, first + 1, second).Misfit(degree)
                + Moments.Of(twice, second + 1, first + count).Misfit(degree)));
        double Along(Func<double, double> wave) =>
            profile.Select((value, i) => value * wave(Math.Tau * i / count)).Sum();
        double wave = profile.Sum(value => value * value)
            - (2 * (Math.Pow(Along(Math.Cos), 2) + Math.Pow(Along(Math.Sin), 2)) / count);
        return pieces < 0.6 * wave;
    }

    /// <summary>Scales the pattern to the series by least squares over a moving window.</summary>
    private static void FollowSize(double[] pattern, double[] series, int width)
    {
        double[] products = new double[series.Length];
        width = Math.Min(width, series.Length);
        Vectors<double>.Multiply(pattern, series, products);
        double[] shared = MovingAverage(products, width);
        Vectors<double>.Multiply(pattern, pattern, products);
        double[] own = MovingAverage(products, width);
        for (int i = 0; i < pattern.Length; i++)
        {
            pattern[i] *= own[i] > 0 ? Math.Clamp(shared[i] / own[i], 0, 4) : 0;
        }
    }
}
