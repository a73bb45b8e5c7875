using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>
/// Finds the level to which the spectrum of a plane's quietest blocks falls. The blocks are chosen by their lower
/// frequencies, in which the noise is independent of that in the high ones, so choosing them adds no bias.
/// </summary>
/// <param name="blocks">The plane's blocks.</param>
/// <param name="shares">The share of the noise's variance that clipping has left in each.</param>
internal sealed class NoiseFloor(BlockSpectra.Block[] blocks, double[] shares)
{
    public const int LeastBlocks = 40;

    /// <summary>Noise leaves fewer neighbours equal than this, even where half of it is clipped.</summary>
    public const double MostRepeats = 0.5;

    // Blocks in which clipping leaves less of the variance than this say little about it.
    private const double LeastVarianceShare = 0.25;

    // Beyond the quietest share, a block is quiet if its low band has little more power than the noise gives it.
    private const double QuietShare = 0.15;
    private const double QuietPower = 1.3;
    private const double BusyShare = 0.35;

    // The most of texture's middle band that reaches the high band, and the most of it there over what it loses on
    // the way to the top band.
    private const double MostLeak = 0.4;
    private const double MostTexture = 3;

    // Below this purity the quiet blocks may be texture, and the few smoothest ones get a say.
    private const double LeastPurity = 0.8;

    // Noise alone leaves a hundredth of the blocks under 0.42 of its variance in the high band (χ² with 21 degrees of
    // freedom), and texture only adds to it. A tenth comes off for the error of that quantile.
    private const double SmoothestShare = 0.01;
    private const double SmoothestPower = 0.385;

    public NoiseEstimate Estimate()
    {
        (int[] order, double[] lows) = SortedBy(block => block.Low);
        if (order.Length == 0)
        {
            return default;
        }

        int count = Math.Min(order.Length, Math.Max(LeastBlocks, (int)(QuietShare * order.Length)));
        double limit = QuietPower * MeanPower(order.AsSpan(..count)).High;
        while (count < order.Length && lows[count] < limit)
        {
            count++;
        }

        Power quiet = MeanPower(order.AsSpan(..count));
        Power busy = MeanPower(order.AsSpan(count, Math.Min(order.Length - count, (int)(BusyShare * order.Length))));
        double scatter = quiet.High / Math.Sqrt(count);
        if (Math.Abs(quiet.Middle - quiet.High) < 2 * scatter)
        {
            // The spectrum is level, so both bands hold only noise.
            return NoiseEstimate.Of((quiet.Middle + quiet.High) / 2, quiet.Middle);
        }

        double variance = quiet.High - (LeakOf(quiet, busy) * Math.Max(0, quiet.Middle - quiet.High - scatter));

        // The busy blocks may hold another kind of texture, such as stripes, whose leak says nothing of the quiet ones.
        // The noise is at most the high band of those that are free of it, and no less where their spectrum is level.
        Power calm = MeanPower(SortedBy(block => (block.Low / 4) + block.Middle).Order.AsSpan(..count));
        double least = calm.High - (MostTexture * (calm.High - calm.Top - scatter));
        variance = Math.Min(calm.High, Math.Max(variance, least));

        if (variance < LeastPurity * quiet.Middle)
        {
            double[] highs = SortedBy(block => block.High).Powers;
            variance = Math.Min(variance, highs[(int)(SmoothestShare * highs.Length)] / SmoothestPower);
        }

        return NoiseEstimate.Of(variance, quiet.Middle);
    }

    /// <summary>
    /// Even quiet blocks hold some texture. Busier ones show how much of it the high band holds for each unit by which
    /// the middle band is stronger.
    /// </summary>
    private static double LeakOf(Power quiet, Power busy)
    {
        double leak = busy.Middle > quiet.Middle
            ? Math.Clamp((busy.High - quiet.High) / (busy.Middle - quiet.Middle), 0, MostLeak)
            : 0;
        return leak / (1 - leak);
    }

    /// <summary>The blocks that can show the noise, from the least of some power up.</summary>
    private Ranking SortedBy(Func<BlockSpectra.Block, float> power)
    {
        int[] usable = new int[blocks.Length];
        double[] powers = new double[blocks.Length];
        int count = 0;
        for (int i = 0; i < blocks.Length; i++)
        {
            if (blocks[i].Repeats <= MostRepeats && shares[i] >= LeastVarianceShare)
            {
                (powers[count], usable[count++]) = ((float)(power(blocks[i]) / shares[i]), i);
            }
        }

        int[] order = RadixOrder.Of(new(powers, 0, count));
        double[] sorted = new double[count];
        for (int i = 0; i < count; i++)
        {
            (sorted[i], order[i]) = (powers[order[i]], usable[order[i]]);
        }

        return new(order, sorted);
    }

    private Power MeanPower(ReadOnlySpan<int> chosen)
    {
        double middle = 0, high = 0, top = 0, total = 0;
        foreach (int i in chosen)
        {
            BlockSpectra.Block block = blocks[i];
            (middle, high, top, total) = (middle + block.Middle, high + block.High, top + block.Top, total + shares[i]);
        }

        return total > 0 ? new(middle / total, high / total, top / total) : default;
    }

    private readonly record struct Ranking(int[] Order, double[] Powers);

    private readonly record struct Power(double Middle, double High, double Top);
}
