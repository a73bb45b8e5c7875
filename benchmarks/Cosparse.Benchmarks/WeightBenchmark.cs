using Cosparse.Experiments;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using Cosparse.Tasks;

namespace Cosparse.Benchmarks;

/// <summary>
/// The weight that cross-validation chooses, against the best of a sweep that knows the truth. The goal is 0.5 dB.
/// </summary>
internal sealed class WeightBenchmark : IBenchmark
{
    public string Name => "weight";

    public void Run()
    {
        Console.WriteLine("dB is ‖x‖²/‖x̂ − x‖², and the SNR is that of the samples.\n");
        Console.WriteLine("| Problem | SNR | Auto, dB | ℓ1 at the chosen weight | ℓ1 at the best |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        NdArray<double> phantom = Phantom.SheppLogan(256);
        foreach (double snr in new double[] { 60, 40, 20, 10 })
        {
            Compare("256² phantom, 22 lines", phantom, SamplingMask.Radial(256, 22), snr);
        }

        Compare("256² phantom, a random quarter", phantom, SamplingMask.VariableDensity(phantom.Shape, 4), 20);
        if (Environment.GetEnvironmentVariable("COSPARSE_TEST_DATA") is not { Length: > 0 } data)
        {
            Console.WriteLine("\nFor the brain, set COSPARSE_TEST_DATA to a folder that has mri/brain-1coil-full.mat.");
            return;
        }

        NdArray<double> kspace = ArrayFile.Read(Path.Join(data, "mri", "brain-1coil-full.mat:a")).ConvertTo<double>();
        LinearOperator<double> all = FourierSampling.Of<double>(SamplingMask.VariableDensity(kspace.Shape, 1));
        NdArray<double> brain = all.ApplyAdjoint(kspace.Reshape(all.Range.Shape));
        foreach (double snr in new[] { double.PositiveInfinity, 20 })
        {
            Compare("512² brain, a random quarter", brain, SamplingMask.VariableDensity(brain.Shape, 4), snr);
        }
    }

    private static void Compare(string name, NdArray<double> truth, NdArray<bool> mask, double snr)
    {
        LinearOperator<double> sampling = FourierSampling.Of<double>(mask);
        NdArray<double> samples = sampling.Apply(truth);
        NoisyTrial.AddNoise(samples, NoisyTrial.RatioOf(snr), new(seed: 1));
        var problem = new Problem<double>(sampling, FiniteDifferences.Of<double>(truth.Shape), samples)
        {
            IsReal = !truth.IsComplex,
        };
        double Decibels(Recovery<double> result) => -20 * Math.Log10(new Quality(result.Estimate, truth).RelativeError);

        Recovery<double> auto = new AutomaticSolver().Solve(problem);
        Recovery<double> chosen = auto.Solver == "l1" ? auto : new AnalysisL1().Solve(problem);

        // Where no noise was seen, the sweep is round a weight that is small for the picture.
        double middle = chosen.Parameters["weight"] is > 0 and double weight
            ? weight
            : 1e-4 * Vectors<double>.MaxAbs(truth.Values);
        double best = Enumerable.Range(-4, 9).Max(
            step => Decibels(new AnalysisL1 { Weight = middle * Math.Pow(2, step / 2.0) }.Solve(problem)));
        Console.WriteLine($"| {name} | {snr} | {Decibels(auto):F2} | {Decibels(chosen):F2} | {best:F2} |");
    }
}
