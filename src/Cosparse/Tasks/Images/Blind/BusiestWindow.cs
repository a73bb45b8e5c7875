using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Finds the part of a large picture that says most of its blur: one with edges in all directions.</summary>
internal static class BusiestWindow
{
    private const int MostSide = 1024, WitnessSide = 512;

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
        double[][] sums =
            Array.ConvertAll(Structure(Means(picture, rows, columns), rows, columns), term => Summed(term, columns));
        (int tall, int wide) = (shape[0] / Cell, shape[1] / Cell);
        (Window best, double bestScore) = (new(0, 0, shape), double.NegativeInfinity);
        for (int top = 0; top * Cell <= height - shape[0]; top++)
        {
            for (int left = 0; left * Cell <= width - shape[1]; left++)
            {
                var cells = new Window(top, left, new(tall, wide));
                (double a, double b, double c, double known) = (Sum(0), Sum(1), Sum(2), Sum(3));

                // The lesser eigenvalue of the structure tensor. Known pixels settle a tie.
                double score = a + c - double.Hypot(a - c, 2 * b) + (1e-6 * known);
                if (score > bestScore)
                {
                    (best, bestScore) = (new(top * Cell, left * Cell, shape), score);
                }

                double Sum(int term) => SumIn(sums[term], columns, cells);
            }
        }

        bool isKnown = picture.Statistics.Missing is not { } missing || best.Cut(missing, width).Contains(false);
        return isKnown ? best : AroundKnown(picture, shape);
    }

    /// <summary>
    /// In each quarter of a picture, the window with most fine detail: where a subject that is sharper than the rest
    /// would be. Windows with few known pixels are left out.
    /// </summary>
    public static List<Window> Witnesses(Picture picture)
    {
        (int height, int width) = (picture.Frame[0], picture.Frame[1]);
        (int rows, int columns) = (height / Cell, width / Cell);
        (int tall, int wide) = (Math.Min(WitnessSide / Cell, rows), Math.Min(WitnessSide / Cell, columns));
        (double[] detail, double[] known) = FineDetail(picture, rows, columns);
        (detail, known) = (Summed(detail, columns), Summed(known, columns));
        (var best, double[] scores) = (new Window?[4], new double[4]);
        for (int top = 0; top + tall <= rows; top++)
        {
            for (int left = 0; left + wide <= columns; left++)
            {
                int quarter = (2 * top > rows - tall ? 2 : 0) + (2 * left > columns - wide ? 1 : 0);
                var cells = new Window(top, left, new(tall, wide));
                double score = SumIn(detail, columns, cells);
                if (score > scores[quarter] && 2 * SumIn(known, columns, cells) > tall * wide * Cell * Cell)
                {
                    best[quarter] = new(top * Cell, left * Cell, new(tall * Cell, wide * Cell));
                    scores[quarter] = score;
                }
            }
        }

        return [.. best.OfType<Window>()];
    }

    /// <summary>For each cell, the squared differences two pixels apart, and the number of known pixels.</summary>
    private static (double[] Detail, double[] Known) FineDetail(Picture picture, int rows, int columns)
    {
        (int width, bool[]? missing) = (picture.Frame[1], picture.Statistics.Missing);
        (double[] detail, double[] known) = (new double[rows * columns], new double[rows * columns]);
        float[] band = new float[Cell * width];
        for (int row = 0; row < rows; row++)
        {
            picture.ReadPlane(0, row * Cell, band);
            for (int i = 0, first = row * Cell * width; i < Cell; i++)
            {
                for (int column = 0; column < columns * Cell; column++)
                {
                    (int at, int cell) = ((i * width) + column, (row * columns) + (column / Cell));
                    (int down, int across) = (((i ^ 2) * width) + column, (i * width) + (column ^ 2));
                    if (missing is null || !(missing[first + at] || missing[first + down] || missing[first + across]))
                    {
                        (float a, float b) = (band[down] - band[at], band[across] - band[at]);
                        detail[cell] += (a * a) + (b * b);
                    }

                    known[cell] += missing is not null && missing[first + at] ? 0 : 1;
                }
            }
        }

        return (detail, known);
    }

    /// <summary>The summed-area table of cells, which has a row and a column more.</summary>
    private static double[] Summed(double[] cells, int columns)
    {
        int stride = columns + 1;
        double[] sums = new double[((cells.Length / columns) + 1) * stride];
        for (int at = 0; at < cells.Length; at++)
        {
            int to = (((at / columns) + 1) * stride) + (at % columns) + 1;
            sums[to] = cells[at] + sums[to - 1] + sums[to - stride] - sums[to - stride - 1];
        }

        return sums;
    }

    private static double SumIn(double[] sums, int columns, Window cells)
    {
        int first = (cells.Top * (columns + 1)) + cells.Left, last = first + (cells.Shape[0] * (columns + 1));
        return sums[last + cells.Shape[1]] - sums[last] - sums[first + cells.Shape[1]] + sums[first];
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
    /// The three entries of ggᵀ/|g| for each cell's gradient g, and whether it is known. Dividing by |g| keeps a few
    /// lights from outweighing many edges.
    /// </summary>
    private static double[][] Structure(double[] means, int rows, int columns)
    {
        int count = means.Length;
        double[][] terms = [new double[count], new double[count], new double[count], new double[count]];
        for (int at = 0; at < count; at++)
        {
            double down = (at / columns) + 1 < rows ? means[at + columns] - means[at] : 0;
            double across = (at % columns) + 1 < columns ? means[at + 1] - means[at] : 0;
            double size = double.Hypot(down, across);
            terms[3][at] = double.IsNaN(means[at]) ? 0 : 1;
            if (size > 0)
            {
                (terms[0][at], terms[1][at], terms[2][at]) =
                    (down * down / size, down * across / size, across * across / size);
            }
        }

        return terms;
    }
}
