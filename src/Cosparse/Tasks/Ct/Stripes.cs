using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Removes the errors that a bin makes in every view, which would be rings in the slice. An object's detail moves from
/// view to view and a stripe does not, so medians over the views tell them apart. Clean data stay as they are.
/// </summary>
internal static class Stripes
{
    private const int LeastViews = 8;
    private const int LeastBins = 48;
    private const int WidestDefect = 3;

    // In standard deviations.
    private const float Outlying = 5;

    // The share of the variance between bins that both halves of the scan must have in common.
    private const float LeastAgreement = 0.5f;

    // A ripple is split at Gaussian means of these standard deviations, in bins, into a fine and a broad band.
    private const int FineWidth = 1;
    private const int BroadWidth = 4;

    // White ripple has less variance in the broad band than in the fine. Above this ratio, that is the object.
    private const float BroadSlack = 3;

    // The standard deviation of a normal distribution over its median absolute deviation.
    private const float DeviationsPerMad = 1.4826f;

    /// <summary>The sinogram without its stripes; null if it has none.</summary>
    /// <param name="scan">The scan.</param>
    /// <param name="center">If it is known, a thin tube or wire about the axis is not taken for a defect.</param>
    public static Sinogram? Remove(CtScan scan, double? center)
    {
        int[] order = Representatives(scan);
        if (order.Length < LeastViews || scan.Beam.Bins < LeastBins || scan.Statistics.Height == 0)
        {
            return null;
        }

        Sinogram clean = scan.Sinogram.Copy();
        bool hadDefects = DropDefects(clean, order, center, (float)(0.01 * scan.Statistics.Height));
        return LevelRipple(clean, order) || hadDefects ? clean : null;
    }

    /// <summary>The views in order of angle, with a crowd thinned, since its detail would pass for stripes.</summary>
    private static int[] Representatives(CtScan scan)
    {
        List<int> views = [];
        double total = 0;
        foreach (int view in new Orbit(scan.Beam.Angles, turn: 180).Order)
        {
            total += scan.ViewWeights[view];
            if (total > views.Count)
            {
                views.Add(view);
            }
        }

        return [.. views];
    }

    /// <summary>Marks as missing the few bins that jump out from their neighbours, such as dead or hot ones.</summary>
    [MethodImpl(Kernel.Hot)]
    private static bool DropDefects(Sinogram sinogram, int[] order, double? center, float least)
    {
        float[] steps = new float[sinogram.Values.Length];
        for (int ray = 0; ray < steps.Length; ray++)
        {
            steps[ray] = ray % sinogram.Bins == 0 ? 0 : sinogram.Values[ray] - sinogram.Values[ray - 1];
        }

        (float[] jumps, float[] errors) = MedianOverViews(steps, sinogram.Bins, order);
        jumps = AboveLocalMedian(jumps);
        float threshold = Math.Max(least, Outlying * Deviation(jumps));
        bool found = false;
        for (int first = 1; first < sinogram.Bins; first++)
        {
            for (int end = first + 1; end <= first + WidestDefect && end < sinogram.Bins; end++)
            {
                if (Math.Abs(jumps[first]) > Math.Max(threshold, 3 * errors[first])
                    && jumps[end] / jumps[first] is > -2 and < -0.5f
                    && !HasMirrorImage(jumps, first, center))
                {
                    for (int view = 0; view < sinogram.Views; view++)
                    {
                        sinogram.IsMissing.AsSpan((view * sinogram.Bins) + first, end - first).Fill(true);
                    }

                    (found, first) = (true, end);
                    break;
                }
            }
        }

        sinogram.FillMissing();
        return found;
    }

    /// <summary>What is round about the axis jumps the other way at the same distance on the other side.</summary>
    private static bool HasMirrorImage(float[] jumps, int bin, double? center)
    {
        int mirror = center is double axis ? (int)Math.Round((2 * axis) - bin + 1) : -2;
        for (int other = Math.Max(0, mirror - 1); other <= mirror + 1 && other < jumps.Length; other++)
        {
            if (jumps[other] / jumps[bin] < -0.4f)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Subtracts the small offsets that all bins have, as far as each stands out from its own error. A round object
    /// near the axis stays in place too, but is smooth, so the fine band alone says how much ripple there is.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private static bool LevelRipple(Sinogram sinogram, int[] order)
    {
        int bins = sinogram.Bins;
        float[] fine = Detail(sinogram, FineWidth);
        float[] early = MedianOverViews(fine, bins, order.AsSpan(0, order.Length / 2)).Medians;
        float[] late = MedianOverViews(fine, bins, order.AsSpan(order.Length / 2)).Medians;
        for (int bin = 0; bin < bins; bin++)
        {
            (early[bin], late[bin]) = ((early[bin] + late[bin]) / 2, (early[bin] - late[bin]) / 2);
        }

        float total = Deviation(early), chance = Deviation(late), variance = (total * total) - (chance * chance);
        if (!(variance > LeastAgreement * total * total))
        {
            return false;
        }

        float[] broad = Detail(sinogram, BroadWidth);
        Vectors<float>.Subtract(broad, fine, broad);
        (float[] offsets, float[] errors) = MedianOverViews(fine, bins, order);
        (float[] swells, float[] swellErrors) = MedianOverViews(broad, bins, order);
        float[] squares = Array.ConvertAll(swells, swell => swell * swell);
        float[] excess = WithoutLocalMean(squares, bins, BroadWidth);
        for (int bin = 0; bin < bins; bin++)
        {
            // What is far too large for a ripple is the edge of something round.
            float share = BroadSlack * variance / Math.Max(squares[bin] - excess[bin], BroadSlack * variance);
            offsets[bin] = (Math.Abs(offsets[bin]) < Outlying * total ? offsets[bin] * Trust(errors[bin]) : 0)
                + (share * share * swells[bin] * Trust(swellErrors[bin]));
        }

        for (int view = 0; view < sinogram.Views; view++)
        {
            Vectors<float>.Subtract(sinogram[view], offsets, sinogram[view]);
        }

        return true;

        float Trust(float error) => variance / (variance + (error * error));
    }

    /// <summary>Taking the mean out twice leaves no trace of a view's curvature.</summary>
    private static float[] Detail(Sinogram sinogram, int width) =>
        WithoutLocalMean(WithoutLocalMean(sinogram.Values, sinogram.Bins, width), sinogram.Bins, width);

    /// <summary>Each bin's median, and the standard error of that.</summary>
    [MethodImpl(Kernel.Hot)]
    private static (float[] Medians, float[] Errors) MedianOverViews(float[] values, int bins, ReadOnlySpan<int> views)
    {
        float[] medians = new float[bins], errors = new float[bins], column = new float[views.Length];
        for (int bin = 0; bin < bins; bin++)
        {
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = values[(views[i] * bins) + bin];
            }

            // The quartiles are 1.35 deviations apart, and a median is 1.25 times as uncertain as a mean.
            medians[bin] = Quantiles.Of(column, 0.5);
            errors[bin] = 0.93f * (column[^(1 + (column.Length / 4))] - column[column.Length / 4])
                / MathF.Sqrt(column.Length);
        }

        return (medians, errors);
    }

    private static float[] AboveLocalMedian(float[] values)
    {
        const int Reach = 4;
        float[] result = new float[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            result[i] = values[i] - Quantiles.Of(
                values.AsSpan(Math.Max(0, i - Reach)..Math.Min(values.Length, i + Reach + 1)).ToArray(), 0.5);
        }

        return result;
    }

    /// <summary>Past an end, a view is continued by its point reflection, which keeps its slope.</summary>
    [MethodImpl(Kernel.Hot)]
    private static float[] WithoutLocalMean(float[] values, int bins, int width)
    {
        int reach = 3 * width;
        float[] result = (float[])values.Clone(), padded = new float[bins + (2 * reach)];
        float[] taps = new float[(2 * reach) + 1];
        for (int i = 0; i < taps.Length; i++)
        {
            taps[i] = MathF.Exp(-(i - reach) * (i - reach) / (2f * width * width));
        }

        double total = Vectors<float>.Sum(taps);
        for (int start = 0; start < values.Length; start += bins)
        {
            Span<float> view = result.AsSpan(start, bins);
            view.CopyTo(padded.AsSpan(reach));
            for (int step = 1; step <= reach; step++)
            {
                padded[reach - step] = (2 * view[0]) - view[step];
                padded[reach + bins - 1 + step] = (2 * view[^1]) - view[^(1 + step)];
            }

            for (int i = 0; i < taps.Length; i++)
            {
                Vectors<float>.AddScaled(-taps[i] / total, padded.AsSpan(i, bins), view);
            }
        }

        return result;
    }

    /// <summary>The standard deviation about zero, whatever a minority of the values are.</summary>
    private static float Deviation(float[] values) =>
        DeviationsPerMad * Quantiles.Of(Array.ConvertAll(values, Math.Abs), 0.5);
}
