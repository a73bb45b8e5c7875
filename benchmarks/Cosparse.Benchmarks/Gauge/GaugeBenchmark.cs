using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Benchmarks;

/// <summary>
/// Trains the noise gauge afresh, and compares it with the bundled one on simulated pictures of photographs that
/// neither has seen. To bundle it, copy the file that it names to <c>src/Cosparse/Learning/Bundled</c>.
/// </summary>
internal sealed class GaugeBenchmark : IBenchmark
{
    private const int Pictures = 28_000, HeldOut = 40, Trials = 1000, Iterations = 30_000;

    public string Name => "gauge";

    public void Run()
    {
        if (Environment.GetEnvironmentVariable("COSPARSE_TEST_DATA") is not { } data)
        {
            Console.WriteLine("Set COSPARSE_TEST_DATA to the folder of public data.");
            return;
        }

        string[] files =
            [.. Directory.GetFiles(Path.Join(data, "images", "train-colour")).Order(StringComparer.Ordinal)];
        GaugeScenes[] training = Sources(files[..^HeldOut]), testing = Sources(files[^HeldOut..]);
        GaugeSamples.Sample[] samples =
        [
            .. Enumerable.Range(0, Pictures).AsParallel().AsOrdered()
                .SelectMany(i => GaugeSamples.Of(training[i % 2], new SeededRandom(1).Fork(i))),
        ];
        Perceptron network = GaugeTraining.Train(samples, Iterations, new(2));
        string path = Path.Join(Path.GetTempPath(), $"{NoiseGauge.KindName}.npz");
        AtomicFile.Write(path, network.AddTo(new(NoiseGauge.KindName, "{}")).Write);

        Console.WriteLine(
            "| Gauge | Noise | Pictures | Median error of the level | 9 in 10 within | Taken for white |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|");
        Judge("New", new(network), testing);
        Judge("Bundled", NoiseGauge.Bundled, testing);
        Console.WriteLine($"\nThe new gauge is in {path}.");
    }

    private static GaugeScenes[] Sources(string[] files) => [new(files, isColour: false), new(files, isColour: true)];

    private static void Judge(string name, NoiseGauge gauge, GaugeScenes[] sources)
    {
        var trials = Enumerable.Range(0, Trials).AsParallel().AsOrdered()
            .Select(i => Trial(gauge, sources[i % 2], new SeededRandom(3).Fork(i)))
            .Where(trial => trial.Kind is not null)
            .ToLookup(trial => trial.Kind);
        foreach (var kind in trials.OrderBy(kind => kind.Key, StringComparer.Ordinal))
        {
            double[] errors = [.. kind.Select(trial => Math.Abs(trial.Error)).Order()];
            Console.WriteLine(
                $"| {name} | {kind.Key} | {errors.Length} | {errors[errors.Length / 2]:P0} | " +
                $"{errors[errors.Length * 9 / 10]:P0} " +
                $"| {kind.Count(trial => trial.IsWhite) / (double)errors.Length:P0} |");
        }
    }

    private static (string Kind, double Error, bool IsWhite) Trial(
        NoiseGauge gauge, GaugeScenes source, SeededRandom random)
    {
        (Exposure exposure, NoiseProfile truth) = GaugeSamples.Draw(source, random);
        NoiseBlocks blocks = GaugeSamples.BlocksOf(exposure);
        if (truth is not { Variance: > 1e-6 } || exposure.Jpeg?.Quality < 85 || blocks.IsDrawing
            || blocks.Usable.Length < NoiseBlocks.LeastCount)
        {
            return default;
        }

        var range = new ValueRange(0, double.NegativeInfinity, double.PositiveInfinity);
        ProfileEstimate found = new ProfileEstimator(blocks, range, gauge).Estimate(blocks.Usable);
        string kind = exposure.Curve is null ? "A camera's"
            : exposure.Curve.Gain > 0 ? "Photons"
            : truth.Planes[0].Correlation(0, 1) + truth.Planes[0].Correlation(1, 0) > 0.06 ? "Correlated"
            : "White";
        return (kind, Math.Sqrt(found.Profile.Curve.At(truth.Brightness) / truth.Variance) - 1, found.IsWhite);
    }
}
