using System.Diagnostics;
using Cosparse.Experiments;
using Cosparse.Numerics;

namespace Cosparse.Benchmarks;

/// <summary>The full phase diagram of GAP, as <c>cosparse phase</c> runs it by default.</summary>
internal sealed class PhaseBenchmark : IBenchmark
{
    public string Name => "phase";

    public void Run()
    {
        long start = Stopwatch.GetTimestamp(), allocated = GC.GetTotalAllocatedBytes();
        TimeSpan used = Environment.CpuUsage.TotalTime;
        var diagram = PhaseDiagram.Run(new(), new(200, 1.2, seed: 0), [Contender.Gap], grid: 20, repetitions: 50);
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start), busy = Environment.CpuUsage.TotalTime - used;
        double perTrial = (GC.GetTotalAllocatedBytes() - allocated) / 1e6 / diagram.Sweep.Count;
        using var process = Process.GetCurrentProcess();

        Console.WriteLine("GAP at d = 200, σ = 1.2. The goal is 120 s on two cores, in 300 MB.");
        Console.WriteLine("The peak is that of the process, so run this benchmark on its own.\n");
        Console.WriteLine("| Trials | Recovered | Threads | Seconds | Processor seconds | Peak MB | MB made a trial |");
        Console.WriteLine("|--:|--:|--:|--:|--:|--:|--:|");
        Console.WriteLine(
            $"| {diagram.Sweep.Count} | {diagram.MapOf(0).MeanRate:P1} | {Parallelism.MaxThreads} " +
            $"| {elapsed.TotalSeconds:F1} | {busy.TotalSeconds:F1} | {process.PeakWorkingSet64 / 1e6:F0} " +
            $"| {perTrial:F1} |");
    }
}
