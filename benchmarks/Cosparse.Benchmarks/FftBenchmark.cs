using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Benchmarks;

/// <summary>Times the forward transform and the filter against FFTW, whose filter is spared the product.</summary>
internal sealed class FftBenchmark : IBenchmark
{
    private static readonly TimeSpan Each = TimeSpan.FromSeconds(0.1);

    private static readonly (Shape Shape, bool IsComplex)[] Cases =
    [
        (new(256, 256), true), (new(512, 512), true), (new(1024, 1024), true), (new(230, 180), true),
        (new(320, 368), true), (new(321, 481), true), (new(64, 64, 64), true), (new(65_536), true),
        (new(10_007), true), (new(256, 256), false), (new(512, 512), false), (new(230, 180), false),
    ];

    public string Name => "fft";

    public void Run()
    {
        if (!Fftw<float>.IsInstalled || !Fftw<double>.IsInstalled)
        {
            Console.WriteLine(
                "Skipped: this compares with FFTW 3, which is not installed. " +
                "On Debian, install libfftw3-single3 and libfftw3-double3.");
            return;
        }

        Console.WriteLine("Times are in microseconds. FFTW has one thread, and a ratio is one thread's time to its.\n");
        Console.WriteLine("| Shape | Type | Forward | 2 threads | FFTW | Ratio | Filter | 2 threads | FFTW | Ratio |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach ((Shape shape, bool isComplex) in Cases)
        {
            Measure<float>(shape, isComplex, "float");
            Measure<double>(shape, isComplex, "double");
        }
    }

    private static void Measure<T>(Shape shape, bool isComplex, string type)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var x = new Aligned<T>(new SeededRandom(1).Gaussian<T>(isComplex ? 2 * shape.Count : shape.Count));
        var result = new Aligned<T>(x.Length);
        var filter = new FourierFilter<T>(shape, isComplex, [.. Enumerable.Repeat(0.5, shape.Count)]);
        using var fftw = new Fftw<T>(shape, isComplex, x);

        string forward = Compare(isComplex ? ComplexForward() : RealForward(), fftw.Forward);
        string filtering = Compare(() => filter.Apply(x, result), fftw.ForwardAndBack);
        Console.WriteLine($"| {shape} | {(isComplex ? "complex" : "real")} {type} | {forward} | {filtering} |");

        Action ComplexForward()
        {
            var fft = new Fft<T>(shape);
            return () => fft.Forward(x, result);
        }

        Action RealForward()
        {
            var fft = new RealFft<T>(shape);
            var half = new Aligned<T>(2 * fft.Count);
            return () => fft.Forward(x, half);
        }
    }

    private static string Compare(Action ours, Action fftw)
    {
        int threads = Parallelism.MaxThreads;
        double[] best = Race.BestMilliseconds(Each, () => OnThreads(1), () => OnThreads(2), fftw);
        Parallelism.MaxThreads = threads;
        return $"{1000 * best[0]:F0} | {1000 * best[1]:F0} | {1000 * best[2]:F0} | {best[0] / best[2]:F2}";

        void OnThreads(int count)
        {
            Parallelism.MaxThreads = count;
            ours();
        }
    }
}
