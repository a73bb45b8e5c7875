using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Benchmarks;

/// <summary>The wavelet transforms against PyWavelets, which has one thread, and the making of tight frames.</summary>
internal sealed class WaveletBenchmark : IBenchmark
{
    private const int Levels = 4;

    private static readonly TimeSpan Each = TimeSpan.FromSeconds(0.15);

    public string Name => "wavelets";

    public void Run()
    {
        string version = PyWavelets.Version;
        Console.WriteLine(version is null
            ? "PyWavelets was not found. Set PYTHON to an interpreter that has it.\n"
            : $"PyWavelets {version}. Each cell is forward / adjoint, over {Levels} levels.\n");
        Console.WriteLine("| Transform | Shape | Type | One thread ms | All threads ms | PyWavelets ms |");
        Console.WriteLine("|---|---|---|--:|--:|--:|");
        bool compare = version is not null;
        foreach (int order in new[] { 1, 4, 8 })
        {
            Time<float>(new(512, 512), order, undecimated: false, compare);
            Time<double>(new(512, 512), order, undecimated: false, compare);
        }

        Time<float>(new(511, 509), 4, undecimated: false, compare);
        Time<float>(new(512 * 512), 4, undecimated: false, compare);
        Time<float>(new(64, 64, 64), 2, undecimated: false, compare);
        Time<float>(new(512, 512), 1, undecimated: true, compare);
        Time<float>(new(512, 512), 4, undecimated: true, compare);

        Console.WriteLine("\n| Random tight frame | ms |\n|---|--:|");
        foreach (int rows in new[] { 200, 240, 400 })
        {
            double time = Race.BestMilliseconds(Each, () => TightFrame.Random<double>(rows, 200))[0];
            Console.WriteLine($"| {rows}×200 | {time:G3} |");
        }
    }

    private static void Time<T>(Shape shape, int order, bool undecimated, bool compare)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        LinearOperator<T> transform = undecimated
            ? Wavelets.Undecimated<T>(shape, order, Levels, coarse: true)
            : Wavelets.Orthogonal<T>(shape, order, Levels);
        Aligned<T> x = new(new SeededRandom(1).Gaussian<T>(shape.Count));
        Aligned<T> bands = new(transform.Range.Length), back = new(shape.Count);
        bool isSingle = typeof(T) == typeof(float);
        int threads = Parallelism.MaxThreads;
        string alone = Ours(1), together = Ours(threads);
        string theirs = compare ? Cell(PyWavelets.BestMilliseconds(shape, isSingle, order, Levels, undecimated)) : "";
        string kind = undecimated ? "undecimated" : "orthogonal", type = isSingle ? "float" : "double";
        Console.WriteLine($"| {kind} db{order} | {shape} | {type} | {alone} | {together} | {theirs} |");

        string Ours(int count)
        {
            Parallelism.MaxThreads = count;
            return Cell(Race.BestMilliseconds(
                Each, () => transform.Apply(x, bands), () => transform.ApplyAdjoint(bands, back)));
        }
    }

    private static string Cell(double[] times) => $"{times[0]:G3} / {times[1]:G3}";
}
