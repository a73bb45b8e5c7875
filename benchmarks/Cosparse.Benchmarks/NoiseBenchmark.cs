using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Benchmarks;

/// <summary>Denoising real exposures with no setting, and what finding their noise adds to the time.</summary>
internal sealed class NoiseBenchmark : IBenchmark
{
    public string Name => "noise";

    public void Run()
    {
        if (Environment.GetEnvironmentVariable("COSPARSE_TEST_DATA") is not { } data)
        {
            Console.WriteLine("Set COSPARSE_TEST_DATA to the folder of public data.");
            return;
        }

        Console.WriteLine("| 512² exposures | Number | Input, dB | Result, dB | Seconds | Finding the noise adds |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach (string folder in (string[])["camera", "fluorescence"])
        {
            Measure(folder, [.. Directory.GetFiles(Path.Join(data, "images", folder), "*_real.png")
                .Order(StringComparer.Ordinal)
                .Select(
                    file => (
                        ArrayFile.Read(file),
                        ArrayFile.Read(file.Replace("_real.png", "_mean.png", StringComparison.Ordinal))))]);
        }

        NdArray<double> clean = ArrayFile.Read(
            Path.Join(data, "images", "set12", "08.png")).ConvertTo<double>(), noisy = clean.ConvertTo<double>();
        Vectors<double>.AddScaled(25, new SeededRandom(1).Gaussian<double>(clean.Shape.Count), noisy.Values);
        Measure("white noise", [(noisy, clean)]);
    }

    private static void Measure(string name, (NdArray Noisy, NdArray Mean)[] pairs)
    {
        double before = pairs.Average(pair => new Quality(pair.Noisy, pair.Mean, 255).Psnr);
        double after = pairs.Average(pair => new Quality(Restore.Denoise(pair.Noisy).Picture, pair.Mean, 255).Psnr);
        double[] times = Race.BestMilliseconds(
            TimeSpan.FromSeconds(3), () => Restore.Denoise(pairs[0].Noisy), () => Restore.FindNoise(pairs[0].Noisy));
        Console.WriteLine(
            $"| {name} | {pairs.Length} | {before:F2} | {after:F2} | {times[0] / 1000:F2} | " +
            $"{times[1] / (times[0] - times[1]):P0} |");
    }
}
