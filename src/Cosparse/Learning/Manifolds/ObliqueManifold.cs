using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// The row-major matrices whose rows have length 1: a product of spheres. The formulas are (32) and (35) to (38) of
/// Hawe, Kleinsteuber and Diepold.
/// </summary>
internal sealed class ObliqueManifold(int columns) : IManifold
{
    /// <summary>Makes a matrix a point, by scaling each row.</summary>
    public void Normalize(Span<double> matrix)
    {
        for (int start = 0; start < matrix.Length; start += columns)
        {
            Span<double> row = matrix.Slice(start, columns);
            Vectors<double>.Scale(1 / Vectors<double>.Norm(row), row, row);
        }
    }

    public void Project(ReadOnlySpan<double> point, Span<double> vector)
    {
        for (int start = 0; start < point.Length; start += columns)
        {
            ReadOnlySpan<double> x = point.Slice(start, columns);
            Span<double> v = vector.Slice(start, columns);
            Vectors<double>.AddScaled(-Vectors<double>.Dot(x, v), x, v);
        }
    }

    public double[] Move(ReadOnlySpan<double> point, ReadOnlySpan<double> velocity, double time)
    {
        double[] moved = new double[point.Length];
        for (int start = 0; start < point.Length; start += columns)
        {
            ReadOnlySpan<double> x = point.Slice(start, columns), h = velocity.Slice(start, columns);
            double speed = Vectors<double>.Norm(h);
            (double sin, double cos) = Math.SinCos(time * speed);
            Vectors<double>.Combine(cos, x, speed > 0 ? sin / speed : 0, h, moved.AsSpan(start, columns));
        }

        // Rounding would otherwise carry the rows off their spheres, step by step.
        Normalize(moved);
        return moved;
    }

    public double[] Transport(
        ReadOnlySpan<double> vector, ReadOnlySpan<double> point, ReadOnlySpan<double> velocity, double time)
    {
        double[] carried = vector.ToArray();
        for (int start = 0; start < point.Length; start += columns)
        {
            ReadOnlySpan<double> x = point.Slice(start, columns), h = velocity.Slice(start, columns);
            Span<double> v = carried.AsSpan(start, columns);
            if (Vectors<double>.Norm(h) is > 0 and double speed)
            {
                (double sin, double cos) = Math.SinCos(time * speed);
                double along = Vectors<double>.Dot(v, h) / speed;
                Vectors<double>.AddScaled(-along * sin, x, v);
                Vectors<double>.AddScaled(-along * (1 - cos) / speed, h, v);
            }
        }

        return carried;
    }
}
