using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using Cosparse.Theory;

namespace Cosparse.Experiments;

/// <summary>Problems with Gaussian noise at a given SNR, whose level the solver is told.</summary>
internal static class NoisyTrial
{
    /// <summary>‖Mx‖ / ‖e‖ for an SNR in decibels.</summary>
    public static double RatioOf(double decibels) => Math.Pow(10, decibels / 20);

    /// <summary>Adds noise e with ‖Mx‖ / ‖e‖ at a ratio, and returns its level in each real component.</summary>
    public static double AddNoise(NdArray<double> samples, double ratio, SeededRandom random)
    {
        double[] noise = random.Gaussian<double>(samples.Values.Length);
        double size = Vectors<double>.Norm(samples.Values) / ratio;
        Vectors<double>.AddScaled(size / Vectors<double>.Norm(noise), noise, samples.Values);
        return size / Math.Sqrt(noise.Length);
    }

    public static Instance Of(
        LinearOperator<double> measurement,
        LinearOperator<double> analysis,
        NdArray<double> truth,
        double decibels,
        SeededRandom random)
    {
        NdArray<double> samples = measurement.Apply(truth);
        double noise = AddNoise(samples, RatioOf(decibels), random);
        var problem = new Problem<double>(measurement, analysis, samples) { Noise = noise };
        return new(problem, truth, CosparseModel.Cosparsity(analysis, truth), random.Next(int.MaxValue));
    }
}
