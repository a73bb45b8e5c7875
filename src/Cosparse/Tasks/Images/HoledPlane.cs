using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A plane, whose missing pixels are zero, and what can be said of those without a model.</summary>
internal sealed record HoledPlane(Shape Shape, float[] Values, bool[] Missing)
{
    private const int Relaxations = 6;

    public HoledPlane Cut(Window window) =>
        new(window.Shape, window.Cut(Values, Shape[1]), window.Cut(Missing, Shape[1]));

    /// <summary>The distance from a whole plane, over the known pixels.</summary>
    [MethodImpl(Kernel.Hot)]
    public double DistanceFrom(float[] plane)
    {
        double sum = 0;
        for (int i = 0; i < plane.Length; i++)
        {
            double difference = Missing[i] ? 0 : plane[i] - Values[i];
            sum += difference * difference;
        }

        return Math.Sqrt(sum);
    }

    /// <summary>Half the size, with the mean of the known pixels in each square of four.</summary>
    [MethodImpl(Kernel.Hot)]
    public HoledPlane Halved()
    {
        int width = Shape[1];
        var shape = new Shape((Shape[0] + 1) / 2, (width + 1) / 2);
        float[] means = new float[shape.Count];
        byte[] counts = new byte[means.Length];
        for (int row = 0; row < Shape[0]; row++)
        {
            for (int column = 0, start = row / 2 * shape[1]; column < width; column++)
            {
                means[start + (column / 2)] += Values[(row * width) + column];
                counts[start + (column / 2)] += (byte)(Missing[(row * width) + column] ? 0 : 1);
            }
        }

        bool[] missing = new bool[means.Length];
        for (int i = 0; i < means.Length; i++)
        {
            means[i] /= Math.Max((int)counts[i], 1);
            missing[i] = counts[i] == 0;
        }

        return new(shape, means, missing);
    }

    /// <summary>A copy with a membrane stretched over the holes, found from coarse to fine.</summary>
    public float[] Filled()
    {
        if (!Missing.Contains(true) || Values.Length == 1)
        {
            return [.. Values];
        }

        float[] filled = FilledFrom(Halved().Filled());
        for (int sweep = 0; sweep < Relaxations; sweep++)
        {
            Relax(filled);
        }

        return filled;
    }

    /// <summary>A copy whose holes are interpolated from a whole plane of half the size.</summary>
    [MethodImpl(Kernel.Hot)]
    public float[] FilledFrom(float[] coarse)
    {
        int width = Shape[1], rows = (Shape[0] + 1) / 2, columns = (width + 1) / 2;
        float[] filled = [.. Values];
        for (int row = 0; row < Shape[0]; row++)
        {
            int near = row / 2 * columns, far = Math.Clamp((row / 2) + (2 * (row % 2)) - 1, 0, rows - 1) * columns;
            for (int column = 0; column < width; column++)
            {
                if (Missing[(row * width) + column])
                {
                    int own = column / 2, next = Math.Clamp(own + (2 * (column % 2)) - 1, 0, columns - 1);
                    float sides = coarse[near + next] + coarse[far + own];
                    filled[(row * width) + column] = ((9 * coarse[near + own]) + (3 * sides) + coarse[far + next]) / 16;
                }
            }
        }

        return filled;
    }

    /// <summary>Moves each missing pixel to the mean of its four neighbours.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Relax(float[] plane)
    {
        (int height, int width) = (Shape[0], Shape[1]);
        for (int row = 0; row < height; row++)
        {
            int start = row * width, above = Math.Max(row - 1, 0) * width;
            int below = Math.Min(row + 1, height - 1) * width;
            for (int column = 0; column < width; column++)
            {
                if (Missing[start + column])
                {
                    float rest = plane[above + column] + plane[below + column]
                        + plane[start + Math.Min(column + 1, width - 1)];
                    plane[start + column] = (rest + plane[start + Math.Max(column - 1, 0)]) / 4;
                }
            }
        }
    }
}
