using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>The posterior under (1 − share)·δ + share·N(0, slabVariance).</summary>
internal sealed class BernoulliGaussian(double share, double slabVariance) : IScalarEstimator
{
    public void Estimate(ScalarBlock block) =>
        Elementwise.For<double, Step>(block.Real.Length, new(new(block), Math.Log((1 - share) / share), slabVariance));

    private readonly ref struct Step(Entries entries, double logOdds, double slabVariance) : IStep<double>
    {
        private readonly Entries _entries = entries;

        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV one = TV.Create(1), variance = _entries.Variance<TV>(i), squared = _entries.SquaredSize<TV>(i);
            TV total = variance + TV.Create(slabVariance), gain = TV.Create(slabVariance) / total;
            TV exponent = TV.Create(logOdds) + (TV.Create(_entries.Planes / 2) * TV.Log(total / variance))
                - (gain * squared / (variance + variance));
            TV odds = TV.Exp(TV.Min(exponent, TV.Create(700))), slab = one / (one + odds);
            TV doubt = odds * slab * gain * squared * TV.Create(1 / _entries.Planes);
            return _entries.Scale(i, slab * gain, slab * gain * (variance + doubt));
        }
    }
}
