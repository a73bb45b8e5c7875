using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The estimator of z = Mx that a loss gives. Except for counts, y is a plain function of z + e: so each loss estimates
/// that sum, and the noise e is then taken out of it here, in the same way for all.
/// </summary>
internal abstract class Likelihood(double[] data) : IScalarEstimator
{
    /// <summary>The variance of e in each real component.</summary>
    public double NoiseVariance { get; set; }

    /// <summary>y: a plane for each plane of z.</summary>
    public double[] Data => data;

    /// <summary>Whether y has a noise level apart from its own values.</summary>
    public virtual bool HasNoise => true;

    /// <summary>The mean square of y.</summary>
    public double MeanSquare { get; } = Vectors<double>.Dot(data, data) / data.Length;

    /// <summary>The power of what is random in y, as a share of y's.</summary>
    public virtual double NoiseShare => MeanSquare > 0 ? NoiseVariance / MeanSquare : 0;

    /// <summary>The least share of y's power that the noise is learned to have.</summary>
    protected virtual double LeastNoiseShare => 1e-24;

    public void Estimate(ScalarBlock block)
    {
        int count = block.Real.Length;
        using var scratch = new Scratch<double>(NoiseVariance > 0 ? (2 * count) + block.Imaginary.Length : 0);
        if (NoiseVariance == 0)
        {
            EstimateSum(block);
            return;
        }

        var sum = new ScalarBlock(
            block.Start, scratch.Span[..count], scratch.Span[(2 * count)..], scratch.Span[count..(2 * count)]);
        block.Real.CopyTo(sum.Real);
        block.Imaginary.CopyTo(sum.Imaginary);
        sum.Variance.Fill(NoiseVariance);
        Vectors<double>.AddScaled(1, block.Variance, sum.Variance);
        EstimateSum(sum);
        Elementwise.For<double, Blend>(count, new(block.Real, sum.Real, block.Variance, NoiseVariance));
        Elementwise.For<double, Blend>(
            block.Imaginary.Length,
            new(block.Imaginary, sum.Imaginary, block.Variance[..block.Imaginary.Length], NoiseVariance));
        Elementwise.For<double, BlendVariance>(count, new(block.Variance, sum.Variance, NoiseVariance));
    }

    /// <summary>The distance from y to the y that a given z would give without noise.</summary>
    public double Misfit(ReadOnlySpan<double> z) => Vectors<double>.Distance(Noiseless(z), data);

    /// <summary>How badly z predicts y in each entry. It serves to compare settings.</summary>
    public double[] SquaredErrors(ReadOnlySpan<double> z) => [.. Errors(z).Select(error => error * error)];

    /// <summary>
    /// Moves the noise variance toward the one at which the residuals ŝ are as large as their variance νˢ says: the
    /// fixed point of expectation-maximisation, reached in far fewer steps.
    /// </summary>
    /// <returns>Whether it is about there.</returns>
    public bool LearnNoise(ReadOnlySpan<double> scores, ReadOnlySpan<double> precisions)
    {
        double expected = Vectors<double>.Sum(precisions), ratio = Vectors<double>.Dot(scores, scores) / expected;

        // While x is less certain than y, the residuals say little of the noise.
        double say = Math.Min(1, 4 * NoiseVariance * expected / precisions.Length);
        if (ratio is >= 0 and < double.PositiveInfinity && expected > 0)
        {
            NoiseVariance = Math.Clamp(
                NoiseVariance * Math.Pow(Math.Clamp(ratio, 0.1, 4), say), LeastNoiseShare * MeanSquare, MeanSquare);
        }

        return ratio is > 0.5 and < 2 || NoiseVariance <= LeastNoiseShare * MeanSquare;
    }

    /// <summary>The y that z gives without noise.</summary>
    protected virtual double[] Noiseless(ReadOnlySpan<double> z) => [.. z];

    /// <summary>How far each entry of z is from explaining its measurement.</summary>
    protected virtual IEnumerable<double> Errors(ReadOnlySpan<double> z) =>
        Noiseless(z).Zip(data, (given, seen) => given - seen);

    /// <summary>Estimates z + e from an observation of it.</summary>
    protected abstract void EstimateSum(ScalarBlock block);

    /// <summary>The block's measurements in one plane.</summary>
    protected ReadOnlySpan<double> DataOf(ScalarBlock block, int plane) =>
        plane == 1 && block.Imaginary.IsEmpty
            ? []
            : data.AsSpan((plane * data.Length / 2) + block.Start, block.Real.Length);

    // z takes its share, ν/(ν + σ²), of how far the sum moved.
    private readonly ref struct Blend(Span<double> values, Span<double> sums, Span<double> variances, double noise)
        : IStep<double>
    {
        private readonly ref double _values = ref Vectors<double>.First(values, sums.Length);
        private readonly ref double _sums = ref Vectors<double>.First(sums, values.Length);
        private readonly ref double _variances = ref Vectors<double>.First(variances, values.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV variance = TV.Load(in _variances, i), value = TV.Load(in _values, i);
            TV.MultiplyAdd(variance / (variance + TV.Create(noise)), TV.Load(in _sums, i) - value, value)
                .Store(ref _values, i);
            return default;
        }
    }

    private readonly ref struct BlendVariance(Span<double> variances, Span<double> ofSums, double noise) : IStep<double>
    {
        private readonly ref double _variances = ref Vectors<double>.First(variances, ofSums.Length);
        private readonly ref double _ofSums = ref Vectors<double>.First(ofSums, variances.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV variance = TV.Load(in _variances, i), share = variance / (variance + TV.Create(noise));
            (share * TV.MultiplyAdd(share, TV.Load(in _ofSums, i), TV.Create(noise))).Store(ref _variances, i);
            return default;
        }
    }
}
