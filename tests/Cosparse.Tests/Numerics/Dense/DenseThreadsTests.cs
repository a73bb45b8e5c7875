using Cosparse.Numerics;

namespace Cosparse.Tests.Numerics;

[Collection("Threads")]
public sealed class DenseThreadsTests : IDisposable
{
    private readonly int _threads = Parallelism.MaxThreads;

    public void Dispose() => Parallelism.MaxThreads = _threads;

    [Theory]
    [InlineData(240, 200, 100)]
    [InlineData(101, 600, 403)]
    [InlineData(64, 10_000, 37)]
    public void ProductsDoNotDependOnTheThreadCount(int rows, int depth, int columns) => AssertSameBits(random =>
    {
        Matrix<float> a = random.GaussianBlock<float>(rows, depth), b = random.GaussianBlock<float>(columns, depth);
        Matrix<float> result = random.GaussianBlock<float>(rows, columns).Clone();
        float[] x = random.Gaussian<float>(depth), y = new float[columns];
        MatrixProduct.Multiply(a, b, result, transposeB: true, scale: 0.3, accumulate: true);
        MatrixVector.Multiply(b, x, y);
        MatrixVector.MultiplyTransposed(b, y, x);
        return [.. result.ToReference().Enumerate(), .. x, .. y];
    });

    [Fact]
    public void FactorisationsDoNotDependOnTheThreadCount() => AssertSameBits(random =>
    {
        Matrix<double> a = random.GaussianBlock<double>(300, 400), gram = new(300, 300);
        double[] y = random.Gaussian<double>(300), x = new double[400];
        var qr = new PivotedQr<double>(a);
        qr.SolveLeastSquares(y, x);
        MatrixProduct.Multiply(a, a, gram, transposeB: true);
        var cholesky = new Cholesky<double>(300);
        Assert.True(cholesky.TryFactor(gram));
        cholesky.Solve(y);
        return [.. qr.Basis().ToReference().Enumerate(), .. x, .. y];
    });

    [Fact]
    public void SelectionDoesNotDependOnTheThreadCount() => AssertSameBits(random =>
    {
        int[] indices = new int[5000];
        Selection.Largest<double>([.. random.Gaussian<double>(131_072).Select(value => Math.Round(value, 1))], indices);
        return [.. indices];
    });

    [Fact]
    public void ProductsSolvesAndUpdatesAllocateNothing()
    {
        Parallelism.MaxThreads = 1;
        Matrix<double> a = new SeededRandom(1).GaussianBlock<double>(240, 100), gram = new(100, 100);
        double[] x = new double[100], y = new double[240];
        int[] indices = new int[9];
        var cholesky = new Cholesky<double>(100);
        var qr = new PivotedQr<double>(a);
        long BytesOfOneRound()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            MatrixProduct.Multiply(a, a, gram, transposeA: true);
            cholesky.TryFactor(gram);
            cholesky.TryDowndate(a.Row(0));
            cholesky.Update(a.Row(0));
            cholesky.Solve(x);
            MatrixVector.Multiply(a, x, y);
            MatrixVector.MultiplyTransposed(a, y, x);
            qr.SolveLeastSquares(y, x);
            Selection.Largest<double>(y, indices);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first round fills the pool of working memory, which a collection may empty again.
        Assert.Equal(0, Enumerable.Range(0, 4).Min(_ => BytesOfOneRound()));
    }

    private static void AssertSameBits(Func<SeededRandom, double[]> compute)
    {
        Parallelism.MaxThreads = 1;
        double[] expected = compute(new(1));
        foreach (int threads in new[] { 2, 3, 7 })
        {
            Parallelism.MaxThreads = threads;
            Assert.True(expected.AsSpan().SequenceEqual(compute(new(1))), $"{threads} threads");
        }
    }
}
