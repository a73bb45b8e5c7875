using Cosparse.Noise;

namespace Cosparse.Tasks;

/// <summary>Estimates a picture's white noise, and allows for what clipping has taken from it.</summary>
internal static class NoiseLevel
{
    private const int ClippingRounds = 4;

    /// <param name="picture">The picture.</param>
    /// <param name="ignored">The pixels that are missing, or say nothing of the noise.</param>
    public static NoiseEstimate[] OfPlanes(Picture picture, bool[]? ignored)
    {
        BlockSpectra[] planes = picture.Planes == 1
            ? [new(RowsOf(0), 1)]
            : [new(RowsOf(0), 3), new(RowsOf(1), 3), new(RowsOf(2), 3)];
        if (planes[0].Blocks.Length < NoiseFloor.LeastBlocks)
        {
            return [.. Enumerable.Range(0, picture.Planes).Select(each => Variogram.NoiseOf(RowsOf(each)))];
        }

        double[] shares = new double[planes[0].Blocks.Length];
        var noises = new NoiseEstimate[planes.Length];
        if (IsDrawing(planes[0].Blocks))
        {
            return noises;
        }

        // Array.Fill would have every run compile its vector code.
        foreach (ref double share in shares.AsSpan())
        {
            share = 1;
        }

        for (int round = 0; round < ClippingRounds; round++)
        {
            noises = Array.ConvertAll(planes, plane => new NoiseFloor(plane.Blocks, shares).Estimate());
            double noise = picture.Statistics.Unit * Math.Sqrt(noises.Average(each => each.Level * each.Level));
            if (picture.Statistics.ClippingOf(noise) is not { } clipping)
            {
                break;
            }

            FindVarianceShares(picture, planes, clipping, shares);
        }

        return noises;

        PlaneRows RowsOf(int plane) => picture.RowsOf(plane, ignored);
    }

    /// <summary>Whether most blocks that hold anything are partly flat, as in text or a chart with no noise.</summary>
    private static bool IsDrawing(BlockSpectra.Block[] blocks)
    {
        int balance = 0;
        for (int i = 0; i < blocks.Length; i++)
        {
            balance += blocks[i].Repeats == 1 ? 0 : blocks[i].Repeats > NoiseFloor.MostRepeats ? 1 : -1;
        }

        return balance >= 0;
    }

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

                mean = picture.Statistics.Offsets[channel] + (picture.Statistics.Unit * mean);
                shares[i] += clipping.VarianceShare(mean) / planes.Length;
            }
        }
    }
}
