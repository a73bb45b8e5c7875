using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>
/// Estimates noise where there are no whole blocks, as among scattered pixels. Half the mean squared difference of
/// two pixels grows with their distance, and what would be left of it at no distance is the noise's variance.
/// </summary>
internal static class Variogram
{
    // Small cells fit between edges, but must be larger where pixels are missing to hold as many pairs.
    private const int LeastSide = 6;
    private const int MostSide = 16;
    private const int MostCells = 4000;
    private const int LeastPairs = 16;

    // A cell of noise alone is seldom this much rougher than the lower quartile of such cells.
    private const double Roughness = 2;

    public static NoiseEstimate NoiseOf(PlaneRows plane)
    {
        (int height, int width) = (plane.Shape[0], plane.Shape[1]);
        int side = (int)Math.Min(MostSide, (double)LeastSide * plane.Shape.Count / plane.Known);
        int step = side * Blocks.Count(Blocks.Count(height, side) * Blocks.Count(width, side), MostCells);
        List<Cell> cells = [];
        float[] strip = new float[Math.Min(side, height) * width];
        for (int top = 0; top < height; top += step)
        {
            Span<float> rows = strip.AsSpan(0, Math.Min(side, height - top) * width);
            plane.Read(top, rows);
            ReadOnlySpan<bool> missing = plane.MissingFrom(top);
            for (int left = 0; left < width; left += side)
            {
                cells.Add(Measure(rows, missing, width, left, Math.Min(left + side, width)));
            }
        }

        cells.RemoveAll(cell => cell.Pairs[0] == 0 || cell.Pairs[1] == 0);
        cells.Sort((a, b) => a.Mean.CompareTo(b.Mean));
        List<Cell> quiet = cells.FindAll(cell => cell.Mean <= Roughness * cells[cells.Count / 4].Mean);
        double At(int lag) => quiet.Sum(cell => cell.Sums[lag]) / quiet.Sum(cell => cell.Pairs[lag]);
        return quiet.Sum(cell => cell.Pairs[0]) < LeastPairs
            ? default
            : NoiseEstimate.Of(Math.Clamp((2 * At(0)) - At(1), 0, At(0)), At(1));
    }

    [MethodImpl(Kernel.Hot)]
    private static Cell Measure(ReadOnlySpan<float> rows, ReadOnlySpan<bool> missing, int width, int left, int right)
    {
        var cell = new Cell(new double[2], new int[2]);
        for (int start = 0; start < rows.Length; start += width)
        {
            for (int column = left; column < right; column++)
            {
                int at = start + column;
                for (int pair = 0; pair < 4 && (missing.IsEmpty || !missing[at]); pair++)
                {
                    int lag = pair / 2, distance = lag + 1, other = at + (pair % 2 == 0 ? distance : distance * width);
                    bool isInside = pair % 2 == 0 ? column + distance < width : other < rows.Length;
                    if (isInside && (missing.IsEmpty || !missing[other]))
                    {
                        double difference = rows[at] - rows[other];
                        cell.Sums[lag] += difference * difference / 2;
                        cell.Pairs[lag]++;
                    }
                }
            }
        }

        return cell;
    }

    /// <summary>Half the squared differences, and their number, at distances of one pixel and of two.</summary>
    private sealed record Cell(double[] Sums, int[] Pairs)
    {
        public double Mean => (Sums[0] + Sums[1]) / (Pairs[0] + Pairs[1]);
    }
}
