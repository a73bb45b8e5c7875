using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>
/// Finds JPEG's steps in a picture's luma, where each coefficient of a block is a multiple of its own.
/// </summary>
/// <param name="luma">On 0..255. Its first pixel is at a multiple of 8 in the picture.</param>
/// <param name="shape">Height × width.</param>
internal sealed class JpegLattice(float[] luma, Shape shape)
{
    private const int Side = BlockGrid.Side, LeastStep = 3, LeastCount = 30;

    // The mean of cos(2π·coefficient/step) is near 1 on the lattice, and near 0 or below off it.
    private const double LeastFit = 0.55;

    // The lowest frequencies, which are seldom all rounded to zero.
    private static readonly int[] Probes = [1, Side, Side + 1, 2, 2 * Side, Side + 2, (2 * Side) + 1];

    /// <summary>
    /// The quantisation as it lies in the picture, which may have been turned; null if it does not show.
    /// </summary>
    public JpegQuantization? Align(JpegQuantization stored, IEnumerable<(int Top, int Left)> starts) =>
        (from start in starts.Distinct()
         let coefficients = Coefficients(start)
         from turned in (JpegQuantization[])[stored, stored.Transposed()]
         let fit = FitOf(Probes.SelectMany((k, probe) => Phases(coefficients[probe], turned.Luma[k])))
         where fit >= LeastFit
         select (Jpeg: turned with { Start = start }, Fit: fit))
        .OrderByDescending(each => each.Fit).FirstOrDefault().Jpeg;

    /// <summary>The usual table whose low steps are nearest to those that show; null if too few do.</summary>
    public JpegQuantization? Recover((int Top, int Left) start)
    {
        int[] steps =
            Array.ConvertAll(Coefficients(start), values => Enumerable.Range(LeastStep, byte.MaxValue - LeastStep + 1)
            .Reverse()
            .Where(step => values.Length >= LeastCount && step <= values.Max(Math.Abs) + 1)
            .Select(step => (Step: step, Fit: FitOf(Phases(values, step))))
            .Where(each => each.Fit >= LeastFit)
            .OrderByDescending(each => each.Fit + (0.15 * Math.Log(each.Step)))
            .FirstOrDefault().Step);
        int[] found = [.. Enumerable.Range(0, steps.Length).Where(probe => steps[probe] > 0)];
        return found.Length < 2
            ? null
            : Enumerable.Range(1, 100).Select(JpegQuantization.OfQuality).MinBy(Distance)! with { Start = start };

        double Distance(JpegQuantization jpeg) =>
            found.Sum(probe => Math.Abs(Math.Log((double)jpeg.Luma[Probes[probe]] / steps[probe])));
    }

    private static IEnumerable<double> Phases(float[] values, int step) =>
        values.Where(value => step >= LeastStep && Math.Abs(value) > step / 2.0).Select(
            value => Math.Tau * value / step);

    private static double FitOf(IEnumerable<double> phases)
    {
        (double sum, int count) = (0, 0);
        foreach (double phase in phases)
        {
            (sum, count) = (sum + Math.Cos(phase), count + 1);
        }

        return count >= LeastCount ? sum / count : 0;
    }

    /// <summary>For each probe, a sample of its coefficients that are not zero.</summary>
    private float[][] Coefficients((int Top, int Left) start)
    {
        const int MostValues = 300;
        var grid = new BlockGrid(shape, start.Top, start.Left);
        List<float>[] values = Array.ConvertAll(Probes, _ => new List<float>());
        float[] coefficients = new float[grid.Columns * BlockGrid.Area];
        for (int row = 0; row < grid.Rows; row++)
        {
            grid.Analyse(luma, row, coefficients);
            for (int i = 0; i < grid.Columns * Probes.Length; i++)
            {
                float value = coefficients[(i / Probes.Length * BlockGrid.Area) + Probes[i % Probes.Length]];
                if (Math.Abs(value) > LeastStep / 2f)
                {
                    values[i % Probes.Length].Add(value);
                }
            }
        }

        return Array.ConvertAll(
            values, all => all.Where((_, i) => i % Blocks.Count(all.Count, MostValues) == 0).ToArray());
    }
}
