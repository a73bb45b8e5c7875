using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Benchmarks;

/// <summary>The matrix product against OpenBLAS, with as many threads on each side.</summary>
internal sealed class MatrixProductBenchmark : IBenchmark
{
    private static readonly TimeSpan Each = TimeSpan.FromSeconds(0.5);

    // OpenBLAS's idle threads spin for about a tenth of a second, and would take a core from our turn.
    private static readonly TimeSpan SpinDown = TimeSpan.FromSeconds(0.15);

    public string Name => "product";

    public void Run()
    {
        if (!OpenBlas.IsInstalled)
        {
            Console.WriteLine("Skipped: OpenBLAS was not found. On Debian, install libopenblas0-pthread.");
            return;
        }

        Console.WriteLine($"{OpenBlas.Configuration}, running its {OpenBlas.CoreName} kernels.\n");
        Console.WriteLine("| Rows×inner×columns | Type | Threads | Cosparse ms | OpenBLAS ms | Speed-up | GFLOPS |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|");
        int threads = Parallelism.MaxThreads;
        Compare<double>(240, 200, 100, transposeB: true);
        Compare<double>(100, 240, 100, transposeA: true);
        Compare<double>(1000, 1000, 1000);
        Compare<float>(128, 64, 200_000);
        Compare<float>(128, 200_000, 64, transposeB: true);
        Parallelism.MaxThreads = threads;
    }

    private static void Compare<T>(int rows, int depth, int columns, bool transposeA = false, bool transposeB = false)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new SeededRandom(1);
        Matrix<T> a = new(rows, depth, random.Gaussian<T>(rows * depth));
        Matrix<T> b = new(depth, columns, random.Gaussian<T>(depth * columns));
        (a, b) = (transposeA ? a.Transposed() : a, transposeB ? b.Transposed() : b);
        Matrix<T> ours = new(rows, columns), theirs = new(rows, columns);
        string shape = $"{rows}×{depth}×{columns}, {(transposeA ? "Aᵀ" : "A")}{(transposeB ? "Bᵀ" : "B")}";
        string type = typeof(T) == typeof(float) ? "float" : "double";

        foreach (int threads in new[] { 1, Environment.ProcessorCount }.Distinct())
        {
            Parallelism.MaxThreads = threads;
            OpenBlas.SetThreads(threads);
            double[] times = Race.BestMilliseconds(
                Each,
                () => MatrixProduct.Multiply(a, b, ours, transposeA, transposeB),
                () => OpenBlas.Multiply(a, b, theirs, transposeA, transposeB),
                () => Thread.Sleep(SpinDown));

            double difference = Vectors<T>.Distance(ours.Entries, theirs.Entries) / Vectors<T>.Norm(ours.Entries);
            string verdict = difference < 100 * Vectors<T>.Epsilon ? $"{times[1] / times[0]:F2}" : "results differ";
            double gigaflops = 2e-6 * rows * depth * columns / times[0];
            Console.WriteLine(
                $"| {shape} | {type} | {threads} | {times[0]:G3} | {times[1]:G3} | {verdict} | {gigaflops:F0} |");
        }
    }
}
