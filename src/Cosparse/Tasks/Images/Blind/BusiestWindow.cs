using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Finds the part of a large picture that says most of its blur: one with edges in all directions.</summary>
internal static class BusiestWindow
{
    private const int MostSide = 1024;

    // Windows start at whole cells, which keeps JPEG's blocks in place. A cell's mean has little noise left.
    private const int Cell = 16;

    public static Window In(Picture picture)
    {
        (int height, int width) = (picture.Frame[0], picture.Frame[1]);
        int most = MostSide * MostSide / Math.Min(Math.Min(height, width), MostSide);
        var shape = new Shape(Math.Min(height, most), Math.Min(width, most));
        if (shape == picture.Frame)
        {
            return new(0, 0, shape);
        }

        (int rows, int columns) = (height / Cell, width / Cell);
        double[][] sums = SummedStructure(Means(picture, rows, columns), rows, columns);
        (int tall, int wide) = (shape[0] / Cell, shape[1] / Cell);
        (Window best, double bestScore) = (new(0, 0, shape), double.NegativeInfinity);
        for (int top = 0; top * Cell <= height - shape[0]; top++)
        {
            for (int left = 0; left * Cell <= width - shape[1]; left++)
            {
                int first = (top * (columns + 1)) + left, last = first + (tall * (columns + 1));
                (double a, double b, double c, double known) = (Sum(0), Sum(1), Sum(2), Sum(3));

                // The lesser eigenvalue of the structure tensor. Known pixels settle a tie.
                double score = a + c - double.Hypot(a - c, 2 * b) + (1e-6 * known);
                if (score > bestScore)
                {
                    (best, bestScore) = (new(top * Cell, left * Cell, shape), score);
                }

                double Sum(int term) =>
                    sums[term][last + wide] - sums[term][last] - sums[term][first + wide] + sums[term][first];
            }
        }

        bool isKnown = picture.Statistics.Missing is not { } missing || best.Cut(missing, width).Contains(false);
        return isKnown ? best : AroundKnown(picture, shape);
    }

    private static Window AroundKnown(Picture picture, Shape shape)
    {
        (int at, Shape frame) = (Array.IndexOf(picture.Statistics.Missing!, false), picture.Frame);
        return new(Math.Min(at / frame[1], frame[0] - shape[0]), Math.Min(at % frame[1], frame[1] - shape[1]), shape);
    }

    /// <summary>The mean of each cell's known pixels; NaN if it has none.</summary>
    private static double[] Means(Picture picture, int rows, int columns)
    {
        (int width, bool[]? missing) = (picture.Frame[1], picture.Statistics.Missing);
        (double[] means, double[] counts) = (new double[rows * columns], new double[rows * columns]);
        float[] line = new float[width];
        for (int row = 0; row < rows * Cell; row++)
        {
            picture.ReadPlane(0, row, line);
            for (int column = 0, start = row / Cell * columns; column < columns * Cell; column++)
            {
                means[start + (column / Cell)] += line[column];
                counts[start + (column / Cell)] += missing is not null && missing[(row * width) + column] ? 0 : 1;
            }
        }

        for (int i = 0; i < means.Length; i++)
        {
            means[i] /= counts[i];
        }

        return means;
    }

    /// <summary>
    /// Summed-area tables of ggᵀ/|g| for the cells' gradients g, and of the known cells. Dividing by |g| keeps a few
    /// lights from outweighing many edges.
    /// </summary>
    private static double[][] SummedStructure(double[] means, int rows, int columns)
    {
        int stride = columns + 1, count = (rows + 1) * stride;
        double[][] sums = [new double[count], new double[count], new double[count], new double[count]];
        for (int at = 0; at < means.Length; at++)
        {
            (int row, int column) = (at / columns, at % columns);
            double down = row + 1 < rows ? means[at + columns] - means[at] : 0;
            double across = column + 1 < columns ? means[at + 1] - means[at] : 0;
            double size = double.Hypot(down, across), known = double.IsNaN(means[at]) ? 0 : 1;
            ReadOnlySpan<double> terms = size > 0
                ? [down * down / size, down * across / size, across * across / size, known]
                : [0, 0, 0, known];
            for (int term = 0, to = ((row + 1) * stride) + column + 1; term < terms.Length; term++)
            {
                double[] sum = sums[term];
                sum[to] = terms[term] + sum[to - 1] + sum[to - stride] - sum[to - stride - 1];
            }
        }

        return sums;
    }
}
