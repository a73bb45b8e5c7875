using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Shortens each number by rate·ν, down to zero.</summary>
internal sealed class SoftThreshold(double rate) : IScalarEstimator
{
    public void Estimate(ScalarBlock block) =>
        Elementwise.For<double, Step>(block.Real.Length, new(new(block), rate));

    private readonly ref struct Step(Entries entries, double rate) : IStep<double>
    {
        private readonly Entries _entries = entries;

        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV one = TV.Create(1), variance = _entries.Variance<TV>(i), size = TV.Sqrt(_entries.SquaredSize<TV>(i));
            TV threshold = TV.Create(rate) * variance, cut = threshold / size;

            // The slope is 1 along the number and 1 − cut across it.
            TV slope = one - (cut * TV.Create(1 - (1 / _entries.Planes)));
            return _entries.Scale(
                i, TV.WhereGreater(size, threshold, one - cut), TV.WhereGreater(size, threshold, slope * variance));
        }
    }
}
