using System.ComponentModel;
using System.Diagnostics;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Benchmarks;

/// <summary>The tool and BART on the 8-coil brain in COSPARSE_TEST_DATA, as whole processes with calibration.</summary>
internal sealed class MriBenchmark : IBenchmark
{
    // BART 0.8 is wrong at sizes of 2 modulo 4, so the scan's first and last rows are left out.
    private const int Height = 228, Width = 180, Coils = 8, Pixels = Height * Width, Centre = 24;

    private static readonly string[] Variants = ["", "--model cascade", "--analysis diff"];

    public string Name => "mri";

    public void Run()
    {
        if (Environment.GetEnvironmentVariable("COSPARSE_TEST_DATA") is not { } data || !ToolRun.Works())
        {
            Console.WriteLine($"Set COSPARSE_TEST_DATA to the folder of public data. {ToolRun.Advice}");
            return;
        }

        using var scan = KSpaceFile.Open(Path.Join(data, "mri", "brain-8coil-full.cfl"));
        NdArray whole = scan.Read(0).Samples;
        NdArray<float> full = Box.Whole(whole.Shape).With(1, 1, Height).CutFrom(whole).ConvertTo<float>();
        double[] reference = RootSumOfSquares(full);
        using var scratch = new Scratch();
        string folder = scratch.Root;
        double Score() => Psnr(ArrayFile.Read(Path.Join(folder, "x.cfl")).ConvertTo<double>(), reference);

        Console.WriteLine("| Samples | Method | dB | Seconds | MB |\n|---|---|--:|--:|--:|");
        foreach ((int acceleration, string prior) in ((int, string)[])[(4, "T"), (8, "W")])
        {
            NdArray coilsLast = Axes.Permute(Undersampled(full, acceleration), [1, 2, 0]);
            ArrayFile.Write(Path.Join(folder, "k.cfl"), Axes.Reshape(coilsLast, new(1, Height, Width, Coils)));
            foreach (string options in Variants)
            {
                ToolRun run = Enumerable.Range(0, options == "" ? 3 : 1)
                    .Select(_ => ToolRun.Of(folder, $"mri k.cfl -o x.cfl {options}".Trim()))
                    .MinBy(each => each.Seconds);
                Console.WriteLine($"| 1/{acceleration} | {(options == "" ? "Default" : $"`{options}`")} | " +
                    $"{Score():F2} | {run.Seconds:F2} | {run.PeakMegabytes:F0} |");
            }

            double? seconds = Bart(folder, "ecalib -m1 k maps")
                + Bart(folder, $"pics -S -i100 -R{prior}:6:0:0.003 k maps x");
            Console.WriteLine(seconds is null
                ? $"| 1/{acceleration} | BART did not run | | | |"
                : $"| 1/{acceleration} | BART | {Score():F2} | {seconds:F2} | |");
        }

        TimeStacks(folder, Undersampled(full, 4));
    }

    private static void TimeStacks(string folder, NdArray slice)
    {
        Console.WriteLine("\n| Slices | Seconds | MB |\n|--:|--:|--:|");
        foreach (int count in (int[])[8, 64])
        {
            using (var writer = new VolumeWriter(Path.Join(folder, "stack.npy"), new SliceStack(new Shape(count))))
            {
                for (int i = 0; i < count; i++)
                {
                    writer.Add(slice);
                }

                writer.Commit();
            }

            var run = ToolRun.Of(folder, "mri stack.npy --axes slices,coils,k,k -o x.nii");
            Console.WriteLine($"| {count} | {run.Seconds:F1} | {run.PeakMegabytes:F0} |");
        }
    }

    /// <summary>The seconds that a command takes; null if BART is missing or fails.</summary>
    private static double? Bart(string folder, string arguments)
    {
        try
        {
            long start = Stopwatch.GetTimestamp();
            using var process = Process.Start(
                new ProcessStartInfo("bart", arguments) { WorkingDirectory = folder, RedirectStandardOutput = true });
            process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? Stopwatch.GetElapsedTime(start).TotalSeconds : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>Keeps a full centre, and random samples whose density falls with the square of the radius.</summary>
    private static NdArray<float> Undersampled(NdArray<float> full, int acceleration)
    {
        var random = new Random(1);
        double[] ranks = [.. Enumerable.Range(0, Pixels).Select(i =>
        {
            (double down, double across) = ((i / Width) - ((Height - 1) / 2.0), (i % Width) - ((Width - 1) / 2.0));
            return Math.Max(Math.Abs(down), Math.Abs(across)) < Centre / 2
                ? 0
                : random.NextDouble() * (1 + Math.Pow(8 * double.Hypot(down / Height, across / Width), 2));
        })];
        double limit = ranks.Order().ElementAt(Pixels / acceleration);
        float[] kept = [.. full.Values.ToArray().Select((value, i) => ranks[i % Pixels] < limit ? value : 0)];
        return new(full.Shape, kept, isComplex: true);
    }

    private static double[] RootSumOfSquares(NdArray<float> kspace)
    {
        LinearOperator<float> transform =
            FourierSampling.Of<float>(new NdArray<int>(new(Height, Width), [.. Enumerable.Repeat(1, Pixels)]));
        double[] sums = new double[Pixels];
        for (int coil = 0; coil < Coils; coil++)
        {
            NdArray own = Axes.Reshape(Box.Whole(kspace.Shape).With(0, coil).CutFrom(kspace), new(Pixels));
            ReadOnlySpan<float> image = transform.ApplyAdjoint(own).Values;
            for (int i = 0; i < image.Length; i++)
            {
                sums[i % Pixels] += image[i] * image[i];
            }
        }

        return Array.ConvertAll(sums, Math.Sqrt);
    }

    /// <summary>
    /// Of the magnitudes, after a least-squares gain, where the reference is over a tenth of its peak.
    /// </summary>
    private static double Psnr(NdArray<double> image, double[] reference)
    {
        double peak = reference.Max();
        (double X, double R)[] pairs = [.. Enumerable.Range(0, Pixels).Where(i => reference[i] > 0.1 * peak)
            .Select(i => (image.At(i).Magnitude, reference[i]))];
        double gain = pairs.Sum(each => each.X * each.R) / pairs.Sum(each => each.X * each.X);
        return 10 * Math.Log10(peak * peak / pairs.Average(each => Math.Pow((gain * each.X) - each.R, 2)));
    }
}
