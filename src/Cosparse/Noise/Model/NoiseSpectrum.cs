namespace Cosparse.Noise;

/// <summary>
/// The power spectrum of a plane's noise. White noise has its variance as the power at every frequency. The powers are
/// held for 6×6 cells of the cosine transform of a 16×16 block, and are interpolated between the cells' middles.
/// </summary>
internal sealed class NoiseSpectrum(double[] cells)
{
    public const int BlockSide = 16, Side = 6, Cells = Side * Side, Rings = 6;

    private const int Samples = 128;

    private static readonly int[] Edges = [0, 2, 4, 6, 9, 12, BlockSide];

    // Rings of cells at about the same distance from zero, from the lowest frequencies up.
    private static readonly int[] RingOfCell =
    [
        0, 1, 2, 3, 4, 5,
        1, 1, 2, 3, 4, 5,
        2, 2, 2, 3, 4, 5,
        3, 3, 3, 3, 4, 5,
        4, 4, 4, 4, 5, 5,
        5, 5, 5, 5, 5, 5,
    ];

    /// <summary>Each cell's power, row by row.</summary>
    public ReadOnlySpan<double> Powers => cells;

    /// <summary>The variance of a pixel.</summary>
    public double Variance
    {
        get
        {
            double sum = 0;
            for (int cell = 0; cell < Cells; cell++)
            {
                sum += cells[cell] * Width(cell / Side) * Width(cell % Side);
            }

            return sum / (BlockSide * BlockSide);
        }
    }

    /// <summary>The mean over cells. They are finest at low frequencies, where pictures have most to lose.</summary>
    public double Strength => cells.Sum() / Cells;

    public bool IsWhite => cells.Min() == cells.Max();

    public static NoiseSpectrum White(double variance) => Of(_ => variance);

    public static NoiseSpectrum Of(Func<int, double> powerOfCell)
    {
        double[] powers = new double[Cells];
        for (int cell = 0; cell < Cells; cell++)
        {
            powers[cell] = powerOfCell(cell);
        }

        return new(powers);
    }

    /// <summary>The spectrum with a power at each frequency down and across, in cycles per pixel.</summary>
    public static NoiseSpectrum Sampled(Func<double, double, double> power) =>
        Of(cell => power(FrequencyOf(cell / Side), FrequencyOf(cell % Side)));

    /// <summary>
    /// Noise of variance 1 whose correlation falls as a Gaussian, and is so much with the next pixel down and across.
    /// </summary>
    public static NoiseSpectrum OfCorrelation(double down, double across)
    {
        NoiseSpectrum shape = Sampled((u, v) => Along(down, u) * Along(across, v));
        return shape.Scaled(1 / shape.Variance);

        static double Along(double correlation, double frequency) => Math.Max(
            1 + Enumerable.Range(1, BlockSide).Sum(
                lag => 2 * Math.Pow(correlation, lag * lag) * Math.Cos(Math.Tau * lag * frequency)), 0);
    }

    /// <summary>The row or column of cells that holds a frequency of a block.</summary>
    public static int BandOf(int frequency) => Array.FindLastIndex(Edges, edge => edge <= frequency);

    public static int RingOf(int cell) => RingOfCell[cell];

    /// <summary>The coefficients of a block in a cell. The block's mean is in none.</summary>
    public static int CountOf(int cell) => (Width(cell / Side) * Width(cell % Side)) - (cell == 0 ? 1 : 0);

    /// <summary>The middle of a row or column of cells, in cycles per pixel.</summary>
    public static double FrequencyOf(int band) => (Edges[band] + Edges[band + 1] - 1) / (4.0 * BlockSide);

    /// <summary>The mean power of a ring's coefficients.</summary>
    public double Ring(int ring)
    {
        double sum = 0, count = 0;
        for (int cell = 0; cell < Cells; cell++)
        {
            int weight = RingOfCell[cell] == ring ? CountOf(cell) : 0;
            (sum, count) = (sum + (weight * cells[cell]), count + weight);
        }

        return sum / count;
    }

    public NoiseSpectrum Scaled(double factor) => Of(cell => factor * cells[cell]);

    /// <summary>The power at a frequency, in cycles per pixel.</summary>
    public double At(double down, double across)
    {
        ((int row, double lower), (int column, double right)) = (Locate(down), Locate(across));
        int at = (row * Side) + column;
        return double.Lerp(
            double.Lerp(cells[at], cells[at + 1], right), double.Lerp(
                cells[at + Side], cells[at + Side + 1], right), lower);
    }

    /// <summary>The correlation of a pixel's noise with that of the pixel so far down and across.</summary>
    public double Correlation(int down, int across)
    {
        double[] vertical = Shares(f => Math.Cos(Math.Tau * f * down)), one = Shares(_ => 1);
        double variance = Filtered(one, one);
        return (down, across) == (0, 0) ? 1
            : IsWhite ? 0
            : Filtered(vertical, Shares(f => Math.Cos(Math.Tau * f * across))) / variance;
    }

    /// <summary>
    /// The variance that is left by a separable filter, given as the <see cref="Shares"/> of each axis.
    /// </summary>
    public double Filtered(double[] down, double[] across)
    {
        double sum = 0;
        for (int cell = 0; cell < Cells; cell++)
        {
            sum += cells[cell] * down[cell / Side] * across[cell % Side];
        }

        return sum;
    }

    /// <summary>What each band adds to the variance after a filter with this squared gain at each frequency.</summary>
    public static double[] Shares(Func<double, double> squaredGain)
    {
        double[] shares = new double[Side];
        for (int i = 0; i < Samples; i++)
        {
            double frequency = (i + 0.5) / (2 * Samples), gain = squaredGain(frequency) / Samples;
            (int band, double share) = Locate(frequency);
            shares[band] += (1 - share) * gain;
            shares[band + 1] += share * gain;
        }

        return shares;
    }

    private static int Width(int band) => Edges[band + 1] - Edges[band];

    private static (int Band, double Share) Locate(double frequency)
    {
        int band = 0;
        while (band < Side - 2 && Math.Abs(frequency) > FrequencyOf(band + 1))
        {
            band++;
        }

        double share = (Math.Abs(frequency) - FrequencyOf(band)) / (FrequencyOf(band + 1) - FrequencyOf(band));
        return (band, Math.Clamp(share, 0, 1));
    }
}
