namespace Cosparse.Numerics;

/// <summary>Quantiles, medians and robust spreads. Each reorders the span that it is given, and NaN is least.</summary>
internal static class Quantiles
{
    private const int MostSampled = 4096;

    /// <summary>The value that would stand at this index if they were sorted. None before it is then greater.</summary>
    /// <remarks>
    /// Hoare's selection, in linear time. Unlike the runtime's sort it is not generic, and so comes precompiled.
    /// </remarks>
    public static double AtRank(Span<double> values, int rank)
    {
        // The pivots are scattered, so that no pattern in the values, such as a rise and fall, makes all of them bad.
        uint draw = 0;
        for (int first = 0, last = values.Length - 1; first < last;)
        {
            draw = (1664525 * draw) + 1013904223;
            double pivot = values[first + (int)(((ulong)draw * (uint)(last - first + 1)) >> 32)];
            int up = first, down = last;
            while (up <= down)
            {
                while (values[up].CompareTo(pivot) < 0)
                {
                    up++;
                }

                while (values[down].CompareTo(pivot) > 0)
                {
                    down--;
                }

                if (up <= down)
                {
                    (values[up], values[down]) = (values[down], values[up]);
                    up++;
                    down--;
                }
            }

            first = down < rank ? up : first;
            last = rank < up ? down : last;
        }

        return values[rank];
    }

    /// <summary>The middle value, or the lesser of the middle two.</summary>
    public static double LowMedian(Span<double> values) => AtRank(values, (values.Length - 1) / 2);

    /// <summary>The middle value, or the greater of the middle two.</summary>
    public static double HighMedian(Span<double> values) => AtRank(values, values.Length / 2);

    /// <summary>The middle value, or the mean of the middle two.</summary>
    public static double Median(Span<double> values)
    {
        double low = LowMedian(values);
        double high = values.Length % 2 == 1 ? low : AtRank(values[(values.Length / 2)..], 0);
        return (low / 2) + (high / 2);
    }

    /// <summary>A long list is judged by an even sample of it, here and in the spread.</summary>
    public static double Median(int count, Func<int, double> item) => Median(Sample(count, item));

    /// <summary>The value that so great a share of the values lie below, interpolated. It sorts them.</summary>
    public static float Of(Span<float> values, double share)
    {
        values.Sort();
        double place = share * (values.Length - 1);
        return float.Lerp(values[(int)place], values[(int)Math.Ceiling(place)], (float)(place % 1));
    }

    /// <summary>
    /// The standard deviation of Gaussian noise with the same median size. Counts and rounded readings tie so often
    /// that this may be zero, and then a higher quantile serves.
    /// </summary>
    public static double Spread(int count, Func<int, double> deviation)
    {
        double[] sizes = Sample(count, i => Math.Abs(deviation(i)));
        foreach ((double share, double ofGaussian) in
            (ReadOnlySpan<(double, double)>)[(.5, .674), (.75, 1.15), (.9, 1.64)])
        {
            if (count > 0 && AtRank(sizes, (int)(share * (sizes.Length - 1))) is > 0 and double size)
            {
                return size / ofGaussian;
            }
        }

        return 0;
    }

    private static double[] Sample(int count, Func<int, double> item)
    {
        double[] sample = new double[Math.Min(count, MostSampled)];
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = item((int)((long)i * count / sample.Length));
        }

        return sample;
    }
}
