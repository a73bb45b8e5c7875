using System.Numerics;
using Cosparse.Numerics;
using static Cosparse.Tests.Numerics.DenseSamples;
using Reference = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests.Numerics;

public sealed class CholeskyTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    [InlineData(16, 1e-9)]
    [InlineData(25, 1e9)]
    [InlineData(100, 1)]
    [InlineData(211, 1)]
    public void SolvesAfterUpdatesAndDowndates(int size, double scale)
    {
        CheckChanges<float>(size, scale);
        CheckChanges<double>(size, scale);
    }

    [Fact]
    public void ServesAnEmptyMatrix()
    {
        var cholesky = new Cholesky<double>(0);
        Assert.True(cholesky.TryFactor(new(0, 0)));
        cholesky.Update([]);
        Assert.True(cholesky.TryDowndate([]));
        cholesky.Solve([]);
    }

    [Theory]
    [InlineData(110, 110, -1)]
    [InlineData(0, 0, 0)]
    [InlineData(3, 50, double.NaN)]
    [InlineData(3, 50, double.PositiveInfinity)]
    [InlineData(7, 7, double.PositiveInfinity)]
    public void RefusesABadMatrixAndThenFactorsAGoodOne(int row, int column, double entry)
    {
        var random = new SeededRandom(2);
        Reference good = Gram(random.GaussianBlock<double>(300, 125).ToReference()), bad = good.Clone();
        bad[row, column] = bad[column, row] = entry;
        var cholesky = new Cholesky<double>(125);

        Assert.False(cholesky.TryFactor(bad.ToMatrix<double>()));
        Assert.Throws<InvalidOperationException>(() => cholesky.Solve(new double[125]));
        Assert.True(cholesky.TryFactor(good.ToMatrix<double>()));
        AssertSolves(cholesky, good, random);
    }

    [Fact]
    public void DowndatesUntilTheRankWouldFallAndThenChangesNothing()
    {
        var random = new SeededRandom(3);
        Matrix<double> rows = random.GaussianBlock<double>(240, 100);
        var cholesky = new Cholesky<double>(100);
        Assert.True(cholesky.TryFactor(Gram(rows.ToReference()).ToMatrix<double>()));
        for (int row = 239; row >= 100; row--)
        {
            Assert.True(cholesky.TryDowndate(rows.Row(row)));
        }

        double[] before = random.Gaussian<double>(100), after = [.. before];
        cholesky.Solve(before);
        Assert.False(cholesky.TryDowndate(rows.Row(0)));
        Assert.False(cholesky.TryDowndate([.. Enumerable.Repeat(double.NaN, 100)]));
        cholesky.Solve(after);
        Assert.Equal(before, after);
        AssertSolves(cholesky, Gram(rows.Block(..100, ..).ToReference()), random);
    }

    [Fact]
    public void UpdatesANearlySingularMatrixStably()
    {
        var random = new SeededRandom(4);
        Reference a = 1e-14 * Reference.Build.DenseIdentity(30);
        var cholesky = new Cholesky<double>(30);
        Assert.True(cholesky.TryFactor(a.ToMatrix<double>()));
        for (int step = 0; step < 60; step++)
        {
            double[] v = random.Gaussian<double>(30);
            cholesky.Update(v);
            a += Gram(v.ToColumn().Transpose());
        }

        AssertSolves(cholesky, a, random);
    }

    private static Reference Gram(Reference rows) => rows.Transpose().Times(rows);

    private static void CheckChanges<T>(int size, double scale)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new SeededRandom(size);
        Matrix<T> rows = random.GaussianBlock<T>((2 * size) + 10, size, scale);
        Matrix<T> symmetric = random.GaussianBlock<T>(size, size);
        Gram(rows.Block(5.., ..).ToReference()).ToMatrix<T>().CopyTo(symmetric);
        Reference original = symmetric.ToReference();
        var cholesky = new Cholesky<T>(size);

        Assert.True(cholesky.TryFactor(symmetric));
        AssertClose<T>(original, symmetric.ToReference(), 0);
        AssertSolves(cholesky, original, random);
        for (int row = 0; row < 5; row++)
        {
            cholesky.Update(rows.Row(row));
        }

        AssertSolves(cholesky, Gram(rows.ToReference()), random);
        for (int row = 1; row <= 5; row++)
        {
            Assert.True(cholesky.TryDowndate(rows.Row(rows.Rows - row)));
        }

        AssertSolves(cholesky, Gram(rows.Block(..^5, ..).ToReference()), random);
    }

    private static void AssertSolves<T>(Cholesky<T> cholesky, Reference a, SeededRandom random)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // The residual, unlike the error, is small whatever the condition.
        Reference b = a.Times(random.Gaussian<T>(a.RowCount).ToColumn());
        T[] x = [.. b.Enumerate().Select(T.CreateChecked)];
        cholesky.Solve(x);
        AssertClose<T>(b, a.Times(x.ToColumn()), 100);
    }
}
