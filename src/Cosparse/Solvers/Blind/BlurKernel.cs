using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>A square kernel of convolution, centred on its middle entry.</summary>
/// <param name="Radius">The entries on either side of the middle.</param>
/// <param name="Values">The entries, row by row.</param>
internal sealed record BlurKernel(int Radius, float[] Values)
{
    public static BlurKernel Point { get; } = new(0, [1]);

    public int Side => (2 * Radius) + 1;

    /// <summary>The centre of mass, from the middle.</summary>
    public (double Down, double Across) Centre
    {
        get
        {
            (double down, double across) = (0, 0);
            for (int i = 0; i < Values.Length; i++)
            {
                down += Values[i] * ((i / Side) - Radius);
                across += Values[i] * ((i % Side) - Radius);
            }

            return (down, across);
        }
    }

    /// <summary>How far the entries that are not zero lie from the centre of mass, along each axis.</summary>
    public (int Down, int Across) Extent
    {
        get
        {
            ((double row, double column), int down, int across) = (Centre, 0, 0);
            for (int i = 0; i < Values.Length; i++)
            {
                if (Values[i] > 0)
                {
                    down = Math.Max(down, Math.Abs((i / Side) - Radius - (int)Math.Round(row)));
                    across = Math.Max(across, Math.Abs((i % Side) - Radius - (int)Math.Round(column)));
                }
            }

            return (down, across);
        }
    }

    /// <summary>The greater <see cref="Extent"/>.</summary>
    public int Reach => Math.Max(Extent.Down, Extent.Across);

    /// <summary>The sum of squares, which is one over the number of entries if they are equal.</summary>
    public double Energy => Vectors<float>.Dot(Values, Values);

    /// <summary>The standard deviations along its longest and its shortest axis.</summary>
    public (double Long, double Short) Spread
    {
        get
        {
            ((double row, double column), double a, double b, double c) = (Centre, 0, 0, 0);
            for (int i = 0; i < Values.Length; i++)
            {
                (double u, double v) = ((i / Side) - Radius - row, (i % Side) - Radius - column);
                (a, b, c) = (a + (Values[i] * u * u), b + (Values[i] * u * v), c + (Values[i] * v * v));
            }

            double gap = double.Hypot(a - c, 2 * b);
            return (Math.Sqrt((a + c + gap) / 2), Math.Sqrt(Math.Max(a + c - gap, 0) / 2));
        }
    }

    /// <summary>The entry at an offset from the middle, which is zero outside.</summary>
    public float this[int down, int across] =>
        Math.Max(Math.Abs(down), Math.Abs(across)) > Radius ? 0 : Values[((down + Radius) * Side) + across + Radius];

    /// <summary>The kernel with these values at each offset, scaled to sum to 1; a point if none is positive.</summary>
    public static BlurKernel Of(int radius, Func<int, int, double> value)
    {
        int side = (2 * radius) + 1;
        float[] values = new float[side * side];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = value((i / side) - radius, (i % side) - radius) is > 0 and var entry ? (float)entry : 0;
        }

        double sum = Vectors<float>.Sum(values);
        if (!(sum > 0 && double.IsFinite(sum)))
        {
            return Point.Centred(radius);
        }

        Vectors<float>.Scale(1 / sum, values, values);
        return new(radius, values);
    }

    /// <summary>The kernel of a square array with odd sides.</summary>
    public static BlurKernel Of(NdArray<double> square) =>
        Of(square.Shape[0] / 2, (down, across) => square[down + (square.Shape[0] / 2), across + (square.Shape[0] / 2)]);

    /// <summary>The cosine of the angle to another of its size, once both are smoothed over a pixel.</summary>
    public double Likeness(BlurKernel other)
    {
        (float[] mine, float[] theirs) = (Smoothed(), other.Smoothed());
        return Vectors<float>.Dot(mine, theirs) / (Vectors<float>.Norm(mine) * Vectors<float>.Norm(theirs));
    }

    /// <summary>The entries, smoothed over a pixel.</summary>
    public float[] Smoothed() => Smoothing.Gaussian(Values, new(Side, Side), 1);

    /// <summary>The same in a square of another size, moved by whole entries to have its mass in the middle.</summary>
    public BlurKernel Centred(int radius)
    {
        (int row, int column) = ((int)Math.Round(Centre.Down), (int)Math.Round(Centre.Across));
        return Of(radius, (down, across) => this[down + row, across + column]);
    }

    /// <summary>The kernel magnified about its centre of mass, by bicubic interpolation.</summary>
    public BlurKernel Zoomed(double factor, int radius)
    {
        (double row, double column) = Centre;
        return Of(radius, (down, across) =>
        {
            (double u, double v, double sum) = (row + (down / factor), column + (across / factor), 0);
            for (int tap = 0; tap < 16; tap++)
            {
                (int i, int j) = ((int)Math.Floor(u) - 1 + (tap / 4), (int)Math.Floor(v) - 1 + (tap % 4));
                sum += this[i, j] is > 0 and var value ? value * Resampling.Cubic(i - u) * Resampling.Cubic(j - v) : 0;
            }

            return sum;
        });
    }

    /// <summary>The kernel without its faint entries, and without the islands that hold little of its mass.</summary>
    /// <param name="leastEntry">As a share of the greatest.</param>
    /// <param name="leastIsland">As a share of the sum. The heaviest island always stays.</param>
    public BlurKernel Pruned(double leastEntry, double leastIsland)
    {
        double least = leastEntry * Vectors<float>.MaxAbs(Values);
        int[] islands = new int[Values.Length], queue = new int[Values.Length];
        double[] masses = new double[Values.Length + 1];
        for (int seed = 0; seed < Values.Length; seed++)
        {
            int count = 0;
            Visit(seed);
            for (int next = 0; next < count; next++)
            {
                for (int step = 0; step < 9; step++)
                {
                    (int i, int j) = ((queue[next] / Side) + (step / 3) - 1, (queue[next] % Side) + (step % 3) - 1);
                    if (Math.Min(i, j) >= 0 && Math.Max(i, j) < Side)
                    {
                        Visit((i * Side) + j);
                    }
                }
            }

            void Visit(int at)
            {
                if (islands[at] == 0 && Values[at] > least)
                {
                    (islands[at], queue[count++]) = (seed + 1, at);
                    masses[seed + 1] += Values[at];
                }
            }
        }

        leastIsland = Math.Min(leastIsland, Vectors<double>.MaxAbs(masses));
        return Of(Radius, (down, across) =>
            masses[islands[((down + Radius) * Side) + across + Radius]] >= leastIsland ? this[down, across] : 0);
    }

    /// <summary>The least array with odd sides that holds it, centred to the nearest entry.</summary>
    public NdArray<double> Trimmed()
    {
        ((int down, int across), BlurKernel centred) = (Extent, Centred(Reach));
        var array = new NdArray<double>(new Shape((2 * down) + 1, (2 * across) + 1));
        for (int i = 0, width = array.Shape[1]; i < array.Values.Length; i++)
        {
            array.Values[i] = centred[(i / width) - down, (i % width) - across];
        }

        Vectors<double>.Scale(1 / Vectors<double>.Sum(array.Values), array.Values, array.Values);
        return array;
    }
}
