using System.Globalization;
using Cosparse.Experiments;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Benchmarks;

/// <summary>
/// GAP against NumPy versions of it on the same problems. COSPARSE_SKETCHES names their folder, where fourier.py has
/// gap(start, mask) and dense.py has gap(matrix, omega, y).
/// </summary>
internal sealed class GapBenchmark : IBenchmark
{
    private static readonly TimeSpan Each = TimeSpan.FromSeconds(2);

    public string Name => "gap";

    public void Run()
    {
        var scan = new RadialScan(256, 15, IsSymmetric: true);
        Instance phantom = scan.Measure(seed: 0), dense = new Ensemble(200, 1.2, seed: 0).Draw(100, 180, repetition: 0);
        _ = phantom.Solve(Contender.Gap.Solver, default);
        Console.WriteLine($"Peak memory after one solve of the phantom: {Footprint.PeakMegabytes:F0} MB.\n");
        Console.WriteLine("| Problem | Error | One thread ms | All threads ms | NumPy ms | Times faster |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        Time(
            "256² phantom, 15 lines",
            phantom,
            "fourier.gap(a, numpy.fft.ifftshift(b))",
            RadialScan.BackProjection(phantom),
            scan.Mask);
        Time(
            "d = 200, p = 240, m = 100, ℓ = 180",
            dense,
            "dense.gap(a, b, c)",
            ArrayOf(dense.Problem.Measurement.ToMatrix()),
            ArrayOf(dense.Problem.Analysis.ToMatrix()),
            dense.Problem.Data);
    }

    private static NdArray<double> ArrayOf(Matrix<double> matrix) => new(
        new(matrix.Rows, matrix.Columns),
        [.. Enumerable.Range(0, matrix.Rows).SelectMany(row => matrix.Row(row).ToArray())]);

    private static void Time(string name, Instance instance, string call, params NdArray[] arguments)
    {
        int threads = Parallelism.MaxThreads;
        double alone = Ours(1), together = Ours(threads), theirs = Theirs(call, arguments);
        double error = instance.Solve(Contender.Gap.Solver, default).Quality.RelativeError;
        Console.WriteLine(
            $"| {name} | {error:0.0e0} | {alone:G3} | {together:G3} | {theirs:G4} | {theirs / together:F1} |");

        double Ours(int count)
        {
            Parallelism.MaxThreads = count;
            return Race.BestMilliseconds(Each, () => Contender.Gap.Solver.Solve(instance.Problem))[0];
        }
    }

    // NaN if the sketches or Python are not there.
    private static double Theirs(string call, NdArray[] arguments)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string[] paths = [.. arguments.Select((_, i) => Path.Combine(folder.FullName, $"{i}.npy"))];
        Array.ForEach([.. paths.Zip(arguments)], file => ArrayFile.Write(file.First, file.Second));
        string time = Environment.GetEnvironmentVariable("COSPARSE_SKETCHES") is null ? null : Python.Run($"""
            import numpy, os, sys, timeit
            sys.path.insert(0, os.environ['COSPARSE_SKETCHES'])
            import dense, fourier
            a, b, c, *_ = *map(numpy.load, [{string.Join(", ", paths.Select(path => $"r'{path}'"))}]), None
            print(1000 * min(timeit.repeat(lambda: {call}, number=1, repeat=7)))
            """);
        folder.Delete(recursive: true);
        return time is null ? double.NaN : double.Parse(time, CultureInfo.InvariantCulture);
    }
}
