using System.Numerics;
using Cosparse.Numerics;
using static Cosparse.Tests.Numerics.DenseSamples;

namespace Cosparse.Tests.Numerics;

public sealed class MatrixProductTests
{
    [Theory]
    [InlineData(0, 3, 4)]
    [InlineData(3, 0, 4)]
    [InlineData(3, 4, 0)]
    [InlineData(1, 1, 1)]
    [InlineData(100, 240, 100)]
    [InlineData(50, 530, 290)]
    [InlineData(7, 9001, 19)]
    [InlineData(13, 20, 5003)]
    public void ProductsMatchPlainLoops(int rows, int depth, int columns)
    {
        CheckProducts<float>(rows, depth, columns);
        CheckProducts<double>(rows, depth, columns);
    }

    [Fact]
    public void EveryEdgeOfATileIsRight()
    {
        for (int columns = 1; columns <= 130; columns++)
        {
            CheckProducts<float>(1 + (columns % 13), 1 + (columns % 11), columns);
            CheckProducts<double>(1 + (columns % 13), 1 + (columns % 11), columns);
        }
    }

    [Fact]
    public void ABlockIsRightAtEveryWidthOfRegister()
    {
        for (int columns = 1; columns <= 70; columns++)
        {
            CheckBlock<OneLane<float>>(columns);
            CheckBlock<Simd128<float>>(columns);
            CheckBlock<Simd512<float>>(columns);
        }

        static void CheckBlock<TV>(int columns)
            where TV : unmanaged, ISimd<TV, float>
        {
            var random = new SeededRandom(columns);
            int rows = 4 + (columns % 11), depth = 1 + (columns % 7);
            Matrix<float> a = random.GaussianBlock<float>(rows, depth), b = random.GaussianBlock<float>(depth, columns);
            Matrix<float> product = random.GaussianBlock<float>(rows, columns);
            ProductBlock<float, TV>.Multiply(new(a), new(b), product, depth, 1, accumulate: false);
            for (int i = 0; i < rows * columns; i++)
            {
                (int row, int column) = Math.DivRem(i, columns);
                double expected = Enumerable.Range(0, depth).Sum(k => (double)a[row, k] * b[k, column]);
                Assert.Equal(expected, product[row, column], 1e-5);
            }
        }
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(5, 0)]
    [InlineData(1, 1)]
    [InlineData(6, 7)]
    [InlineData(240, 100)]
    [InlineData(3001, 37)]
    [InlineData(131, 2101)]
    public void VectorProductsAndTransposesMatchPlainLoops(int rows, int columns)
    {
        CheckVectorProducts<float>(rows, columns);
        CheckVectorProducts<double>(rows, columns);
    }

    [Fact]
    public void RefusesSizesThatDoNotFit()
    {
        Matrix<double> a = new(2, 3), square = new(2, 2);
        Assert.Throws<ArgumentOutOfRangeException>(() => MatrixProduct.Multiply(a, a, square));
        Assert.Throws<ArgumentOutOfRangeException>(() => MatrixProduct.Multiply(a, a, square, transposeA: true));
        Assert.Throws<ArgumentOutOfRangeException>(() => MatrixVector.Multiply(a, new double[2], new double[2]));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => MatrixVector.MultiplyTransposed(a, new double[2], new double[2]));
    }

    private static void CheckProducts<T>(int rows, int depth, int columns)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new SeededRandom(columns);
        (bool, bool)[] forms = [(false, false), (false, true), (true, false), (true, true)];
        foreach ((bool transposeA, bool transposeB) in forms)
        {
            Matrix<T> a = random.GaussianBlock<T>(transposeA ? depth : rows, transposeA ? rows : depth);
            Matrix<T> b = random.GaussianBlock<T>(transposeB ? columns : depth, transposeB ? depth : columns);
            var (left, right) = (a.ToReference(transposeA), b.ToReference(transposeB));
            var expected = left.Times(right);

            var frame = new Matrix<T>(rows + 2, columns + 2);
            frame.Entries.Fill(T.NegativeInfinity);
            Matrix<T> result = frame.Block(1..^1, 1..^1);
            MatrixProduct.Multiply(a, b, result, transposeA, transposeB);
            AssertClose<T>(expected, result.ToReference(), 100);
            MatrixProduct.Multiply(a, b, result, transposeA, transposeB, scale: -3, accumulate: true);
            AssertClose<T>(-2 * expected, result.ToReference(), 100);

            Assert.Equal(frame.Entries.Length - (rows * columns), frame.Entries.Count(T.NegativeInfinity));
            AssertClose<T>(left, a.ToReference(transposeA), 0);
            AssertClose<T>(right, b.ToReference(transposeB), 0);
        }
    }

    private static void CheckVectorProducts<T>(int rows, int columns)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new SeededRandom(rows);
        Matrix<T> a = random.GaussianBlock<T>(rows, columns);
        T[] x = random.Gaussian<T>(columns), y = random.Gaussian<T>(rows);

        MatrixVector.Multiply(a, x, y);
        AssertClose<T>(a.ToReference().Times(x.ToColumn()), y.ToColumn(), 100);
        MatrixVector.MultiplyTransposed(a, y, x);
        AssertClose<T>(a.ToReference(transpose: true).Times(y.ToColumn()), x.ToColumn(), 100);
        AssertClose<T>(a.ToReference(transpose: true), a.Transposed().ToReference(), 0);
    }
}
