using System.Numerics;
using Cosparse.Numerics;
using Reference = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests.Numerics;

/// <summary>Makes matrices for the tests of dense algebra, and compares them with MathNet's.</summary>
internal static class DenseSamples
{
    /// <summary>Gaussian entries in an unaligned block of a matrix of NaN, which betrays any stray read.</summary>
    public static Matrix<T> GaussianBlock<T>(this SeededRandom random, int rows, int columns, double scale = 1)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var whole = new Matrix<T>(rows + 2, columns + 3);
        whole.Entries.Fill(T.NaN);
        Matrix<T> block = whole.Block(1..^1, 1..^2);
        for (int row = 0; row < rows; row++)
        {
            Vectors<T>.Scale(scale, random.Gaussian<T>(columns), block.Row(row));
        }

        return block;
    }

    public static Reference ToReference<T>(this Matrix<T> matrix, bool transpose = false)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var copy = Reference.Build.Dense(matrix.Rows, matrix.Columns, (i, j) => double.CreateChecked(matrix[i, j]));
        return transpose ? copy.Transpose() : copy;
    }

    public static Reference ToColumn<T>(this T[] vector)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new Matrix<T>(vector.Length, 1, vector).ToReference();

    public static Matrix<T> ToMatrix<T>(this Reference matrix)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(matrix.RowCount, matrix.ColumnCount, [.. matrix.ToRowMajorArray().Select(T.CreateChecked)]);

    /// <summary>The product by plain loops, which also serve empty matrices.</summary>
    public static Reference Times(this Reference left, Reference right)
    {
        if (left.RowCount == 0 || left.ColumnCount == 0 || right.ColumnCount == 0)
        {
            return Reference.Build.Dense(left.RowCount, right.ColumnCount);
        }

        double[][] rows = left.ToRowArrays(), columns = right.ToColumnArrays();
        return Reference.Build.Dense(left.RowCount, right.ColumnCount, (i, j) =>
        {
            double sum = 0;
            for (int k = 0; k < rows[i].Length; k++)
            {
                sum += rows[i][k] * columns[j][k];
            }

            return sum;
        });
    }

    /// <summary>Asserts that no entry is off by more than so many roundings of the largest.</summary>
    public static void AssertClose<T>(Reference expected, Reference actual, double roundings)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Assert.Equal((expected.RowCount, expected.ColumnCount), (actual.RowCount, actual.ColumnCount));
        double[] wanted = expected.ToColumnMajorArray(), found = actual.ToColumnMajorArray();
        Assert.True(Vectors<double>.AreFinite(found), "An entry is not finite.");
        double rounding = Vectors<T>.Epsilon * Vectors<double>.MaxAbs(wanted);
        Vectors<double>.Subtract(found, wanted, found);
        Assert.InRange(Vectors<double>.MaxAbs(found), 0, roundings * rounding);
    }
}
