using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Products of complex matrices. A complex array of n×m is also the real matrix [Re; Im] of 2n×m, so each is one real
/// product. Axes after the first count as one.
/// </summary>
internal static class ComplexMatrices
{
    public static NdArray<double> Zeros(params ReadOnlySpan<int> sizes) => new(new(sizes), isComplex: true);

    /// <summary>The entry at a row-major index.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Complex At(this NdArray<double> array, int index)
    {
        Span<double> values = array.Values;
        return new(values[index], values[(values.Length / 2) + index]);
    }

    [MethodImpl(Kernel.Inline)]
    public static void Set(this NdArray<double> array, int index, Complex value)
    {
        Span<double> values = array.Values;
        (values[index], values[(values.Length / 2) + index]) = (value.Real, value.Imaginary);
    }

    public static NdArray<double> Create(int rows, int columns, Func<int, int, Complex> entry)
    {
        NdArray<double> matrix = Zeros(rows, columns);
        for (int i = 0; i < rows * columns; i++)
        {
            matrix.Set(i, entry(i / columns, i % columns));
        }

        return matrix;
    }

    /// <summary>
    /// a·b. The work beside the product is in proportion to the size of a, so a should be the smaller.
    /// </summary>
    public static NdArray<double> Multiply(NdArray<double> a, NdArray<double> b)
    {
        (int rows, int inner, int columns) = (a.Shape[0], b.Shape[0], ColumnsOf(b));
        ArgumentOutOfRangeException.ThrowIfNotEqual(ColumnsOf(a), inner);
        var real = new Matrix<double>(2 * rows, 2 * inner);
        for (int row = 0; row < rows; row++)
        {
            Span<double> upper = real.Row(row), lower = real.Row(rows + row);
            for (int i = 0; i < inner; i++)
            {
                Complex entry = a.At((row * inner) + i);
                (upper[i], upper[inner + i]) = (entry.Real, -entry.Imaginary);
                (lower[i], lower[inner + i]) = (entry.Imaginary, entry.Real);
            }
        }

        NdArray<double> product = Zeros([rows, .. b.Shape.Sizes[1..]]);
        MatrixProduct.Multiply(new ProductFactor<double>(real), new(Stacked(b)), Stacked(product));
        return product;
    }

    /// <summary>a·aᴴ.</summary>
    public static NdArray<double> Gram(NdArray<double> a)
    {
        int n = a.Shape[0];
        var real = new Matrix<double>(2 * n, 2 * n);
        MatrixProduct.Multiply<double>(new ProductFactor<double>(Stacked(a)), new(Stacked(a), true), real);
        NdArray<double> gram = Zeros(n, n);
        for (int i = 0; i < n; i++)
        {
            Span<double> upper = real.Row(i), lower = real.Row(n + i);
            for (int j = 0; j < n; j++)
            {
                gram.Set((i * n) + j, new(upper[j] + lower[n + j], lower[j] - upper[n + j]));
            }
        }

        return gram;
    }

    /// <summary>The conjugate transpose of the first rows of a matrix.</summary>
    public static NdArray<double> Adjoint(NdArray<double> a, int rows)
    {
        int columns = ColumnsOf(a);
        return Create(columns, rows, (i, j) => Complex.Conjugate(a.At((j * columns) + i)));
    }

    private static int ColumnsOf(NdArray<double> a) => new Shape(a.Shape.Sizes[1..]).Count;

    private static MatrixSpan<double> Stacked(NdArray<double> a) => new(a.Values, 2 * a.Shape[0], ColumnsOf(a));
}
