using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>The blocks of a picture's planes, and which of them can show its noise.</summary>
internal sealed class NoiseBlocks
{
    /// <summary>Fewer blocks than this, which overlap, say nothing of a spectrum.</summary>
    public const int LeastCount = 12;

    private const int MostBins = 8;

    // Photons that arrive one by one are as strong in fine detail as in coarse, unlike any drawing.
    private const double MostSparseSlope = 2.5, MostSparseTail = 1.5;

    // Fewer lone points than this share of the pixels may as well be the picture itself.
    private const double LeastSparseShare = 0.01;

    /// <param name="planes">Grey, or the opponent planes.</param>
    /// <param name="zero">The brightness that zero in the first plane stands for.</param>
    /// <param name="floor">The brightness of the darkest pixels.</param>
    public NoiseBlocks(BlockPowers[] planes, double zero, double floor)
    {
        BlockPowers.Place[] places = planes[0].Places;
        (Planes, Brightness) =
            (planes, Array.ConvertAll(places, place => zero + (place.Mean / Math.Sqrt(planes.Length))));
        int[] all = [.. Enumerable.Range(0, places.Length)];
        int[] partlyDark =
            Array.FindAll(all, b => places[b].Repeats is > (float)NoiseFloor.MostRepeats and < 1 && IsOnFloor(b));
        IsSparse = partlyDark.Length >= LeastCount
            && places.Average(place => 1 - place.Repeats) >= 2 * LeastSparseShare
            && (Slope(partlyDark, b => planes[0].Ring(b, 1)) <= MostSparseSlope
                || Slope(partlyDark, b => planes[0].Corner(b)) >= 1 / MostSparseTail);
        Usable = Array.FindAll(
            all,
            b => places[b].Repeats <= NoiseFloor.MostRepeats || (IsSparse && places[b].Repeats < 1 && IsOnFloor(b)));
        FlatShare = 1 - (Usable.Length / Math.Max(places.Length, 1.0));
        IsDrawing = 2 * Usable.Length <= places.Count(place => place.Repeats < 1);

        bool IsOnFloor(int block) => zero + (places[block].Least / Math.Sqrt(planes.Length)) <= floor + 1e-5;

        double Slope(int[] blocks, Func<int, double> power) =>
            Quantiles.Median(blocks.Length, i => power(blocks[i]) / (planes[0].Ring(blocks[i], 4) + 1e-30));
    }

    public BlockPowers[] Planes { get; }

    /// <summary>Each block's mean over its pixels and channels.</summary>
    public double[] Brightness { get; }

    /// <summary>The blocks that are not mostly flat, or are so because few photons came.</summary>
    public int[] Usable { get; }

    /// <summary>The share of the blocks that are not <see cref="Usable"/>.</summary>
    public double FlatShare { get; }

    /// <summary>Whether the darkest parts are single photons on a ground of none.</summary>
    public bool IsSparse { get; }

    /// <summary>Whether most blocks that hold anything are partly flat, as in text or a chart with no noise.</summary>
    public bool IsDrawing { get; }

    /// <summary>
    /// Some blocks in bins of rising brightness. The bins are partly even in number and partly in range, since a
    /// microscope's few bright blocks matter as much as its many dark ones.
    /// </summary>
    public List<int[]> Bins(int[] blocks)
    {
        int[] order = Array.ConvertAll(RadixOrder.Of(Array.ConvertAll(blocks, b => Brightness[b])), i => blocks[i]);
        double darkest = Brightness[order[0]], range = Math.Max(Brightness[order[^1]] - darkest, 1e-30);
        List<int[]> bins = [];
        for (int start = 0, end = LeastCount; start < order.Length; end++)
        {
            if (end > order.Length - LeastCount || (int)(MostBins * PlaceOf(end)) > (int)(MostBins * PlaceOf(start)))
            {
                end = end > order.Length - LeastCount ? order.Length : end;
                bins.Add(order[start..end]);
                (start, end) = (end, end + LeastCount - 1);
            }
        }

        return bins;

        double PlaceOf(int rank) =>
            double.Lerp((double)rank / order.Length, Math.Sqrt((Brightness[order[rank]] - darkest) / range), 0.6);
    }
}
