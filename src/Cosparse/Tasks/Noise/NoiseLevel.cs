using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Estimates white noise from the highest frequencies of a picture's quietest blocks. The blocks are chosen by their
/// low frequencies, in which the noise is independent of that in the high ones, so choosing them adds no bias.
/// </summary>
internal static class NoiseLevel
{
    private const int LeastBlocks = 40;
    private const int ClippingRounds = 4;

    private const double QuietShare = 0.15;
    private const double BusyShare = 0.5;
    private const double MostLeak = 0.4;

    // Blocks in which clipping leaves less of the variance than this say little about it.
    private const double LeastVarianceShare = 0.25;

    // Noise leaves fewer neighbours equal than this, even where half of it is clipped.
    private const double MostRepeats = 0.5;

    // Below this purity the quiet blocks may be texture, and the few smoothest ones get a say.
    private const double LeastPurity = 0.8;

    // Noise alone leaves a hundredth of the blocks under 0.42 of its variance in the high band (χ² with 21 degrees of
    // freedom), and texture only adds to it. A tenth comes off for the error of that quantile.
    private const double SmoothestShare = 0.01;
    private const double SmoothestPower = 0.385;

    public static NoiseEstimate[] OfPlanes(Picture picture)
    {
        BlockSpectra[] planes =
            [.. Enumerable.Range(0, picture.Planes).Select(each => new BlockSpectra(picture, each))];
        if (planes[0].Blocks.Count < LeastBlocks)
        {
            return [.. Enumerable.Range(0, picture.Planes).Select(each => Variogram.NoiseOf(picture, each))];
        }

        double[] shares = new double[planes[0].Blocks.Count];
        var noises = new NoiseEstimate[planes.Length];
        if (IsDrawing(planes[0].Blocks))
        {
            return noises;
        }

        Array.Fill(shares, 1);
        for (int round = 0; round < ClippingRounds; round++)
        {
            noises = Array.ConvertAll(planes, plane => Estimate(plane.Blocks, shares));
            double noise = picture.Survey.Unit * Math.Sqrt(noises.Average(each => each.Level * each.Level));
            if (Clipping.Of(picture.Survey, noise) is not { } clipping)
            {
                break;
            }

            FindVarianceShares(picture, planes, clipping, shares);
        }

        return noises;
    }

    /// <summary>Whether most blocks that hold anything are partly flat, as in text or a chart with no noise.</summary>
    [MethodImpl(Kernel.Hot)]
    private static bool IsDrawing(IReadOnlyList<BlockSpectra.Block> blocks)
    {
        int balance = 0;
        for (int i = 0; i < blocks.Count; i++)
        {
            balance += blocks[i].Repeats == 1 ? 0 : blocks[i].Repeats > MostRepeats ? 1 : -1;
        }

        return balance >= 0;
    }

    [MethodImpl(Kernel.Hot)]
    private static void FindVarianceShares(Picture picture, BlockSpectra[] planes, Clipping clipping, double[] shares)
    {
        Array.Clear(shares);
        for (int channel = 0; channel < planes.Length; channel++)
        {
            for (int i = 0; i < shares.Length; i++)
            {
                double mean = 0;
                for (int plane = 0; plane < planes.Length; plane++)
                {
                    mean += picture.Share(plane, channel) * planes[plane].Blocks[i].Mean;
                }

                mean = picture.Survey.Offsets[channel] + (picture.Survey.Unit * mean);
                shares[i] += clipping.VarianceShare(mean) / planes.Length;
            }
        }
    }

    /// <summary>A plane's noise, given the share of its variance that clipping has left in each block.</summary>
    [MethodImpl(Kernel.Hot)]
    private static NoiseEstimate Estimate(IReadOnlyList<BlockSpectra.Block> blocks, double[] shares)
    {
        float[] activity = new float[blocks.Count];
        int[] order = new int[blocks.Count];
        int count = 0;
        for (int i = 0; i < blocks.Count; i++)
        {
            if (blocks[i].Repeats <= MostRepeats && shares[i] >= LeastVarianceShare)
            {
                (activity[count], order[count++]) = ((float)(blocks[i].Low / shares[i]), i);
            }
        }

        Array.Sort(activity, order, 0, count);
        int quiet = Math.Min(count, Math.Max(LeastBlocks, (int)(QuietShare * count)));
        int busy = Math.Max(quiet, (int)(BusyShare * count));
        (double middle, double high) = MeanPower(blocks, shares, order.AsSpan(..quiet));
        (double busyMiddle, double busyHigh) = MeanPower(blocks, shares, order.AsSpan(quiet..busy));

        // Even quiet blocks hold some texture. Busier ones show how much of its middle band reaches the high band,
        // and the noise is the level at which the two bands would be equal.
        double leak = busyMiddle > middle ? Math.Clamp((busyHigh - high) / (busyMiddle - middle), 0, MostLeak) : 0;
        double variance = (high - (leak * middle)) / (1 - leak);
        return NoiseEstimate.Of(
            variance < LeastPurity * middle
                ? Math.Min(variance, GreatestVariance(blocks, shares, order.AsSpan(..count)))
                : variance,
            middle);
    }

    /// <summary>The most noise that the smoothest of the chosen blocks allow.</summary>
    [MethodImpl(Kernel.Hot)]
    private static double GreatestVariance(
        IReadOnlyList<BlockSpectra.Block> blocks, double[] shares, ReadOnlySpan<int> chosen)
    {
        float[] powers = new float[chosen.Length];
        for (int i = 0; i < powers.Length; i++)
        {
            powers[i] = (float)(blocks[chosen[i]].High / shares[chosen[i]]);
        }

        Array.Sort(powers);
        return powers[(int)(SmoothestShare * powers.Length)] / SmoothestPower;
    }

    [MethodImpl(Kernel.Hot)]
    private static (double Middle, double High) MeanPower(
        IReadOnlyList<BlockSpectra.Block> blocks, double[] shares, ReadOnlySpan<int> chosen)
    {
        double middle = 0, high = 0, total = 0;
        foreach (int i in chosen)
        {
            (middle, high, total) = (middle + blocks[i].Middle, high + blocks[i].High, total + shares[i]);
        }

        return total > 0 ? (middle / total, high / total) : (0, 0);
    }
}
