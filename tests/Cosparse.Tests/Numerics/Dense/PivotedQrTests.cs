using System.Numerics;
using Cosparse.Numerics;
using static Cosparse.Tests.Numerics.DenseSamples;
using Reference = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests.Numerics;

public sealed class PivotedQrTests
{
    [Theory]
    [InlineData(1, 1, 1, 1)]
    [InlineData(3, 3, 2, 1)]
    [InlineData(5, 4, 0, 1)]
    [InlineData(33, 33, 33, 1)]
    [InlineData(100, 200, 100, 1)]
    [InlineData(70, 19, 19, 1e9)]
    [InlineData(70, 50, 27, 1e-9)]
    [InlineData(30, 61, 11, 1e9)]
    [InlineData(20, 20, 9, 1e-25)]
    [InlineData(20, 20, 9, 1e25)]
    public void FactorsAndSolvesAtAnyRankAndScale(int rows, int columns, int rank, double scale)
    {
        Check<float>(rows, columns, rank, scale);
        Check<double>(rows, columns, rank, scale);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 3)]
    [InlineData(3, 0)]
    public void ServesAnEmptyMatrix(int rows, int columns)
    {
        var qr = new PivotedQr<double>(new(rows, columns));
        double[] x = [.. Enumerable.Repeat(1.0, columns)];
        qr.SolveLeastSquares(new double[rows], x);

        Assert.Equal(0, qr.Rank);
        Assert.Equal(Enumerable.Range(0, rows), qr.Order.ToArray());
        Assert.Equal(new double[columns], x);
        Reference identity = Reference.Build.Dense(columns, columns, (i, j) => i == j ? 1 : 0);
        AssertClose<double>(identity, qr.Basis().ToReference(), 0);
    }

    [Fact]
    public void FindsRemaindersFarBelowTheRowsOwnNorms()
    {
        Matrix<double> a = new(4, 4, [2, 0, 0, 0, 1, 1e-13, 0, 0, 1, 0, 1e-9, 0, 1, 0, 0, 1e-11]);
        Assert.Equal([0, 2, 3, 1], new PivotedQr<double>(a).Order.ToArray());
        Assert.Equal(4, new PivotedQr<double>(a).Rank);
        Assert.Equal(2, new PivotedQr<double>(a, tolerance: 1e-10).Rank);
    }

    [Fact]
    public void RefusesAnEntryThatIsNotFinite() =>
        Assert.Throws<InvalidInputException>(() => new PivotedQr<double>(new(1, 2, [1, double.NaN])));

    private static void Check<T>(int rows, int columns, int rank, double scale)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new SeededRandom(rows);
        Reference left = Orthonormal(rows), right = Orthonormal(columns);
        Reference Spectrum(Func<double, double> map) =>
            Reference.Build.Dense(rank, rank, (i, j) => i == j ? map(scale * (1 + (9.0 * i / rank))) : 0);
        Reference Orthonormal(int length) => rank == 0
            ? Reference.Build.Dense(length, 0)
            : random.GaussianBlock<double>(length, rank).ToReference().QR().Q;

        Matrix<T> a = random.GaussianBlock<T>(rows, columns);
        left.Times(Spectrum(value => value)).Times(right.Transpose()).ToMatrix<T>().CopyTo(a);
        Reference original = a.ToReference();
        var qr = new PivotedQr<T>(a);
        AssertClose<T>(original, a.ToReference(), 0);
        Assert.Equal(rank, qr.Rank);
        AssertFactors(qr, original);

        T[] y = random.Gaussian<T>(rows), x = random.Gaussian<T>(columns);
        qr.SolveLeastSquares(y, x);
        Reference pseudoinverse = right.Times(Spectrum(value => 1 / value)).Times(left.Transpose());
        AssertClose<T>(pseudoinverse.Times(y.ToColumn()), x.ToColumn(), 300);
    }

    private static void AssertFactors<T>(PivotedQr<T> qr, Reference a)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] order = qr.Order.ToArray();
        Matrix<T> basis = qr.Basis();
        Reference lower = qr.Lower.ToReference();
        Assert.Equal(Enumerable.Range(0, a.RowCount), order.Order());
        Assert.DoesNotContain(lower.EnumerateIndexed(), entry => entry.Item2 > entry.Item1 && entry.Item3 != 0);
        Assert.DoesNotContain(
            Enumerable.Range(0, qr.Rank).Skip(1), i => Math.Abs(lower[i, i]) > 1.001 * Math.Abs(lower[i - 1, i - 1]));
        AssertClose<T>(
            Reference.Build.DenseIdentity(a.ColumnCount), basis.ToReference().Times(basis.ToReference(true)), 50);
        AssertClose<T>(
            Reference.Build.DenseOfRowVectors(order.Select(row => a.Row(row))),
            lower.Times(basis.Block(..qr.Rank, ..).ToReference()),
            50);
    }
}
