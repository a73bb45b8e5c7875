using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>The orthonormal cosine transform (DCT-II) of short lines and small squares, as matrices.</summary>
internal static class Cosines
{
    public static double At(int side, int frequency, int place) =>
        Math.Cos(Math.PI * (place + 0.5) * frequency / side) * Math.Sqrt((frequency > 0 ? 2.0 : 1) / side);

    /// <summary>A row for each place, and a column for each frequency.</summary>
    public static Matrix<float> OfLine(int side)
    {
        var basis = new Matrix<float>(side, side);
        for (int i = 0; i < side * side; i++)
        {
            basis[i / side, i % side] = (float)At(side, i % side, i / side);
        }

        return basis;
    }

    /// <summary>A row for each pixel, and a column for each pair of frequencies. Both run row by row.</summary>
    public static Matrix<T> OfSquare<T>(int side)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[] line = new double[side * side];
        for (int i = 0; i < line.Length; i++)
        {
            line[i] = At(side, i % side, i / side);
        }

        var basis = new Matrix<T>(side * side, side * side);
        for (int pixel = 0; pixel < basis.Rows; pixel++)
        {
            Span<T> row = basis.Row(pixel);
            for (int k = 0; k < row.Length; k++)
            {
                row[k] = T.CreateTruncating(
                    line[(pixel / side * side) + (k / side)] * line[(pixel % side * side) + (k % side)]);
            }
        }

        return basis;
    }
}
