using System.Diagnostics;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Tasks;

namespace Cosparse.Benchmarks;

/// <summary>
/// The time of each restoration with both models, GOAL's memory, and its fused kernel beside the matrix product.
/// Without the public data, a phantom serves as the picture.
/// </summary>
internal sealed class RestoreBenchmark : IBenchmark
{
    private const double Noise = 25;

    private static readonly RestoreOptions Goal = new() { Model = PictureModel.Goal };

    public string Name => "restore";

    public void Run()
    {
        MeasureMemory();
        NdArray<double> truth = Workloads.Picture is { } path
            ? ArrayFile.Read(path).ConvertTo<double>()
            : Scaled(Phantom.SheppLogan(512), 255);
        TimeTasks(truth);
        TimeKernels(WithNoise(truth, Noise));
    }

    /// <summary>The growth of the process's peak, with the input and the result in double precision.</summary>
    private static void MeasureMemory()
    {
        const int Side = 2048;
        RestoreOptions brief = Goal with { MaxIterations = GoalFinish.EarlyIteration };
        Restore.Denoise(WithNoise(Phantom.SheppLogan(64), 0.1), brief);
        double before = Footprint.PeakMegabytes;
        var picture = new NdArray<double>(new(Side, Side), new SeededRandom(1).Gaussian<double>(Side * Side));
        Restore.Denoise(picture, brief);
        double bytes = 1e6 * (Footprint.PeakMegabytes - before) / (Side * Side);
        Console.WriteLine($"Denoising {picture.Shape} takes {bytes:F0} bytes a pixel, above {before:F0} MB.\n");
    }

    private static void TimeTasks(NdArray<double> truth)
    {
        Shape shape = truth.Shape, half = new(shape[0] / 2, shape[1] / 2);
        NdArray noisy = WithNoise(truth, Noise), kernel = PointSpread.Gaussian(1.6);
        var random = new Random(1);
        var mask = new NdArray<bool>(shape, [.. Enumerable.Range(0, shape.Count).Select(_ => random.Next(5) > 0)]);
        float[] plane = truth.ConvertTo<float>().Values.ToArray();
        var small = new NdArray<float>(half, Resampling.Resize(plane, shape, half));
        var camera = Camera.Blurring(shape, kernel);
        var scene = new NdArray<float>(camera.Blur.Domain.Shape, camera.Spread(plane));
        NdArray blurred = WithNoise(camera.Blur.Apply(scene), 2);

        Console.WriteLine($"| Task at {shape} | Model | dB | Iterations | Seconds |\n|---|---|--:|--:|--:|");
        Time($"Denoise, σ = {Noise}", truth, options => Restore.Denoise(noisy, options));
        Time("Inpaint, 80% missing", truth, options => Restore.Inpaint(truth, mask, options));
        Time("Upscale 2×", truth, options => Restore.Upscale(small, 2, null, options));
        Time("Deblur", truth, options => Restore.Deblur(blurred, kernel, options));
    }

    private static void Time(string task, NdArray truth, Func<RestoreOptions, Restoration> restore)
    {
        foreach (RestoreOptions options in (RestoreOptions[])[new() { Model = PictureModel.Cascade }, Goal])
        {
            Restoration result = restore(options);
            double seconds = double.PositiveInfinity;
            for (int round = 0; round < 2; round++)
            {
                long start = Stopwatch.GetTimestamp();
                restore(options);
                seconds = Math.Min(seconds, Stopwatch.GetElapsedTime(start).TotalSeconds);
            }

            double psnr = new Quality(result.Picture, truth, 255).Psnr;
            Console.WriteLine($"| {task} | {result.Solver} | {psnr:F2} | {result.Iterations} | {seconds:F2} |");
        }
    }

    /// <summary>The kernel does two products of the size of the one that it is set against.</summary>
    private static void TimeKernels(NdArray<double> noisy)
    {
        GoalModel model = PictureModel.Goal;
        var patches = new PatchGrid<float>(noisy.Shape, model.Atoms, model.PatchSize, stride: 1);
        float[] x = noisy.ConvertTo<float>().Values.ToArray(), gradient = new float[x.Length];
        int taps = model.PatchSize * model.PatchSize;
        Matrix<float> columns = new(taps, x.Length, new SeededRandom(1).Gaussian<float>(taps * x.Length));
        Matrix<float> coefficients = new(model.AtomCount, x.Length);
        var picture = new Picture(noisy);
        double[] times = Race.BestMilliseconds(
            TimeSpan.FromSeconds(0.5),
            () => patches.Sweep(x, new PatchPenalty(2, 25, 0), gradient),
            () => MatrixProduct.Multiply(patches.Analysis, columns, coefficients),
            () => NoiseSearch.In(picture));

        double operations = 2e-6 * model.AtomCount * taps * x.Length;
        Console.WriteLine(
            $"\nThe fused kernel takes {times[0]:F1} ms, at {2 * operations / times[0]:F0} GFLOPS: " +
            $"{2 * times[1] / times[0]:F2} of the matrix product's {operations / times[1]:F0}. " +
            $"The noise estimate takes {times[2]:F1} ms.");
    }

    private static NdArray<double> Scaled(NdArray<double> picture, double factor)
    {
        Vectors<double>.Scale(factor, picture.Values, picture.Values);
        return picture;
    }

    private static NdArray<double> WithNoise(NdArray picture, double deviation)
    {
        NdArray<double> noisy = picture.ConvertTo<double>();
        Vectors<double>.AddScaled(deviation, new SeededRandom(1).Gaussian<double>(noisy.Values.Length), noisy.Values);
        return noisy;
    }
}
