using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>q / (1 + exp(ω − |q|²/2ν)), with ν the variance of one real component.</summary>
internal sealed class Snipe(double omega) : IScalarEstimator
{
    public void Estimate(ScalarBlock block) =>
        Elementwise.For<double, Step>(block.Real.Length, new(new(block), omega));

    private readonly ref struct Step(Entries entries, double omega) : IStep<double>
    {
        private readonly Entries _entries = entries;

        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV one = TV.Create(1), variance = _entries.Variance<TV>(i), squared = _entries.SquaredSize<TV>(i);
            TV exponent = TV.Create(omega) - (squared / (variance + variance));
            TV odds = TV.Exp(TV.Min(TV.Max(exponent, TV.Create(-700)), TV.Create(700))), slab = one / (one + odds);
            TV doubt =
                TV.WhereGreater(exponent, TV.Create(-700), odds * slab * squared * TV.Create(1 / _entries.Planes));
            return _entries.Scale(i, slab, slab * (variance + doubt));
        }
    }
}
