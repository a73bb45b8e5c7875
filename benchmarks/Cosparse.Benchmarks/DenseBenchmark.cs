using Cosparse.Numerics;

namespace Cosparse.Benchmarks;

/// <summary>The factorisations and selections that solvers repeat, in double, on one thread and on all.</summary>
internal sealed class DenseBenchmark : IBenchmark
{
    private static readonly TimeSpan Each = TimeSpan.FromSeconds(0.25);

    private readonly SeededRandom _random = new(1);

    public string Name => "dense";

    public void Run()
    {
        Console.WriteLine($"| Step | 1 thread, µs | {Parallelism.MaxThreads} threads, µs |\n|---|--:|--:|");
        MeasureQr(10, 200);
        MeasureQr(100, 200);
        MeasureQr(200, 200);
        MeasureCholesky(100);
        MeasureCholesky(2000);
        MeasureVectorProducts(240, 100);
        MeasureSelection();
    }

    /// <summary>Prints a step's time. One that is too short for the clock is timed over several calls.</summary>
    private static void Measure(string name, Action step, int calls = 1)
    {
        int threads = Parallelism.MaxThreads;
        void RunWith(int count)
        {
            Parallelism.MaxThreads = count;
            for (int call = 0; call < calls; call++)
            {
                step();
            }
        }

        double[] times = Race.BestMilliseconds(Each, () => RunWith(1), () => RunWith(threads));
        Console.WriteLine($"| {name} | {1000 * times[0] / calls:F2} | {1000 * times[1] / calls:F2} |");
    }

    private Matrix<double> Gaussian(int rows, int columns) =>
        new(rows, columns, _random.Gaussian<double>(rows * columns));

    private void MeasureQr(int rows, int columns)
    {
        Matrix<double> a = Gaussian(rows, columns);
        double[] y = _random.Gaussian<double>(rows), x = new double[columns];
        PivotedQr<double> qr = null;
        Measure($"QR of {rows}×{columns}", () => qr = new(a));
        Measure("its basis", () => qr.Basis());
        Measure("its least squares", () => qr.SolveLeastSquares(y, x));
    }

    private void MeasureCholesky(int size)
    {
        Matrix<double> a = Gaussian(2 * size, size), gram = new(size, size);
        MatrixProduct.Multiply(a, a, gram, transposeA: true);
        double[] x = new double[size];
        var cholesky = new Cholesky<double>(size);
        Measure($"Cholesky of {size}×{size}", () => cholesky.TryFactor(gram));
        Measure("its solve", Solve, calls: 10);
        Measure("its downdate and update", Change, calls: 10);

        void Solve()
        {
            a.Row(0).CopyTo(x);
            cholesky.Solve(x);
        }

        void Change()
        {
            cholesky.TryDowndate(a.Row(0));
            cholesky.Update(a.Row(0));
        }
    }

    private void MeasureVectorProducts(int rows, int columns)
    {
        Matrix<double> a = Gaussian(rows, columns);
        double[] x = _random.Gaussian<double>(columns), y = new double[rows];
        Measure($"{rows}×{columns} by a vector", () => MatrixVector.Multiply(a, x, y), calls: 10);
        Measure("its transpose by a vector", () => MatrixVector.MultiplyTransposed(a, y, x), calls: 10);
    }

    private void MeasureSelection()
    {
        double[] values = _random.Gaussian<double>(131_072), sparse = [.. values.Select(x => x > 2 ? x : 0)];
        int[] indices = new int[128_014];
        Measure("largest 500 of 131,072", () => Selection.Largest<double>(values, indices.AsSpan(..500)));
        Measure("largest 5,000 of 131,072", () => Selection.Largest<double>(values, indices.AsSpan(..5000)));
        Measure("the same, 98% zeros", () => Selection.Largest<double>(sparse, indices.AsSpan(..5000)));
        Measure("smallest 128,014 of 130,560", () => Selection.Smallest<double>(values.AsSpan(..130_560), indices));
        Measure("largest of 240", () => Selection.IndexOfMax<double>(values.AsSpan(..240)), calls: 100);
    }
}
