namespace Cosparse.Operators;

/// <summary>An even number of filters on a line, which together keep the energy at every frequency.</summary>
/// <param name="Taps">Each filter's weights, the low-pass filter's first.</param>
/// <param name="Offsets">How far the sample that each weight reads lies past the one that is written.</param>
/// <param name="DetailShare">The share of the energy at so many cycles per sample that the first does not pass.</param>
internal sealed record FrameFilters(double[][] Taps, int[] Offsets, Func<double, double> DetailShare)
{
    public static FrameFilters OfDaubechies(int order)
    {
        double[] low = new double[2 * order], high = new double[2 * order];
        int[] offsets = new int[2 * order];
        for (int tap = 0; tap < 2 * order; tap++)
        {
            low[tap] = Daubechies.LowPass(order, tap) / Math.Sqrt(2);
            high[tap] = Daubechies.HighPass(order, tap) / Math.Sqrt(2);
            offsets[tap] = Daubechies.OffsetOf(order, tap);
        }

        return new([low, high], offsets, frequency => Daubechies.HighShare(order, frequency));
    }

    /// <summary>The rows of the orthonormal DCT-II, each divided by the root of their number.</summary>
    public static FrameFilters OfCosines(int size)
    {
        double[][] taps = new double[size][];
        for (int band = 0; band < size; band++)
        {
            taps[band] = new double[size];
            for (int tap = 0; tap < size; tap++)
            {
                taps[band][tap] = (band == 0 ? 1 : Math.Sqrt(2)) * double.CosPi(band * (tap + 0.5) / size) / size;
            }
        }

        return new(taps, Reindexing.Steps(size, 1), frequency =>
        {
            // 1 − |mean filter|² as a sum of squares, which is exactly zero for a constant.
            double share = 0;
            for (int lag = 1; lag < size; lag++)
            {
                share += (size - lag) * Math.Pow(2 * double.SinPi(frequency * lag) / size, 2);
            }

            return share;
        });
    }
}
