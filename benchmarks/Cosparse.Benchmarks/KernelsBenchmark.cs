using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Benchmarks;

/// <summary>Each hot kernel on one core as a share of that core's limit, and its gain from the other cores.</summary>
internal sealed class KernelsBenchmark : IBenchmark
{
    private const int Side = 512, Pixels = Side * Side;

    // Arrays of so many floats are far larger than any cache.
    private const int LongSide = 4096, Long = 2 * LongSide * LongSide;

    private static readonly TimeSpan Each = TimeSpan.FromSeconds(0.5);

    private readonly SeededRandom _random = new(1);

    public string Name => "kernels";

    public void Run()
    {
        Console.WriteLine($"With registers of {8 * Kernel.Lanes<byte>()} bits.\n");
        Console.WriteLine($"| Kernel | ms | Rate | Limit | Share | Gain from {Environment.ProcessorCount} cores |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        MeasureProducts();
        MeasureTransforms();
        MeasureStreams();
    }

    private static void Measure(string name, double work, Action kernel, double limitWork, Action limit, string unit)
    {
        double[] times = Race.BestMilliseconds(Each, () => On(1), () => On(Environment.ProcessorCount), limit);
        double rate = work / times[0] / 1e6, most = limitWork / times[2] / 1e6;
        Console.WriteLine(
            $"| {name} | {times[0]:G3} | {rate:G3} {unit} | {most:G3} | {rate / most:P0} | {times[0] / times[1]:F1} |");

        void On(int threads)
        {
            Parallelism.MaxThreads = threads;
            kernel();
        }
    }

    private static void Arithmetic(string name, double operations, Action kernel, bool isDouble = false) =>
        Measure(name, operations, kernel, Limits.Operations / (isDouble ? 2 : 1), Limits.Multiply, "GFLOPS");

    private Aligned<float> Noise(int length) => new(_random.Gaussian<float>(length));

    /// <summary>Only the multiply-adds of the products count, so the share includes the cost of all else.</summary>
    private void MeasureProducts()
    {
        const int Order = 1000;
        Matrix<float> a = new(Order, Order, _random.Gaussian<float>(Order * Order)), product = new(Order, Order);
        Arithmetic("Matrix product, 1000³", 2.0 * Order * Order * Order, () => MatrixProduct.Multiply(a, a, product));

        Aligned<float> x = Noise(Pixels), result = new(Pixels);
        CascadeLayout layout = PictureModel.Cascade.Layout;
        double patches = layout.Levels.ToArray().Sum(level => Pixels >> (2 * (level + 1)));
        var cascade = new CascadeDenoiser(PictureModel.Cascade, new(Side, Side));
        Arithmetic(
            "A pass of the cascade, 512²",
            4 * patches * layout.Filters * (layout.Taps + layout.Groups),
            () => cascade.Denoise(x, 1, result));

        GoalModel goal = PictureModel.Goal;
        var grid = new PatchGrid<float>(new(Side, Side), goal.Atoms, goal.PatchSize, stride: 1);
        Arithmetic(
            "GOAL's penalty and gradient, 512²",
            4.0 * Pixels * goal.AtomCount * goal.PatchSize * goal.PatchSize,
            () => grid.Sweep(x, new PatchPenalty(2, 1, 0), result));
    }

    private void MeasureTransforms()
    {
        Aligned<float> x = Noise(2 * Pixels), result = new(2 * Pixels);
        var fft = new Fft<float>(new(Side, Side));
        Arithmetic("Complex FFT, 512²", 5 * Pixels * Math.Log2(Pixels), () => fft.Forward(x, result));

        const int Small = 256 * 256;
        Aligned<double> exact = new(_random.Gaussian<double>(Small)), filtered = new(Small);
        var filter = new FourierFilter<double>(new(256, 256), false, [.. Enumerable.Repeat(0.5, Small)]);
        Arithmetic(
            "Real Fourier filter, 256² in `double`",
            5 * Small * Math.Log2(Small),
            () => filter.Apply(exact, filtered),
            isDouble: true);

        // 40 filters of 4 taps, and 11 operations to shrink each of 16 bands.
        var shrinkage = new CosineShrinkage(Side, Side);
        Arithmetic("MRI's shrinkage, complex 512²", 2.0 * Pixels * (320 + 176), () => shrinkage.Apply(x, 1, result));

        // Each ray takes a position and an interpolation in every row, or each pixel does in every view.
        const int Views = 180;
        LinearOperator<float> projector = Projection.ParallelBeam<float>(Side, Beam.EvenAngles(0, 180, Views));
        Aligned<float> slice = Noise(Pixels), rays = new(Views * Side), back = new(Pixels);
        Arithmetic("Projection, 512² in 180 views", 6.0 * Pixels * Views, () => projector.Apply(slice, rays));
        Arithmetic("Back-projection", 6.0 * Pixels * Views, () => projector.ApplyAdjoint(rays, back));
    }

    /// <summary>Every array counts once, since the processor fetches what it writes too.</summary>
    private void MeasureStreams()
    {
        float[] x = _random.Gaussian<float>(Long), y = [.. x], copy = [.. x];
        Memory("Dot product, 32 million", 8.0 * Long, () => Vectors<float>.Dot(x, y));
        Memory("y + ax, 32 million", 8.0 * Long, () => Vectors<float>.AddScaled(1e-3, x, y));

        var differences = FiniteDifferences.Of<float>(new(LongSide, LongSide)).Padded.Operator;
        (int from, int to) = (differences.Domain.Length, differences.Range.Length);
        Memory("Differences, 4096²", 4.0 * (from + to), () => differences.Apply(x.AsSpan(..from), y.AsSpan(..to)));

        void Memory(string name, double bytes, Action kernel) =>
            Measure(name, bytes, kernel, 8.0 * Long, () => Limits.Read(x, copy), "GB/s");
    }
}
