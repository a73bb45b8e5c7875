using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>A real number that is equally likely anywhere in an interval, whose ends may be infinite.</summary>
internal sealed class Within(double lower, double upper, bool isMap) : IScalarEstimator
{
    public void Estimate(ScalarBlock block) =>
        Elementwise.For<double, Step>(block.Real.Length, new(new(block), lower, upper, isMap));

    private readonly ref struct Step(Entries entries, double lower, double upper, bool isMap) : IStep<double>
    {
        private readonly Entries _entries = entries;

        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV value = _entries.Real<TV>(i), variance = _entries.Variance<TV>(i);
            TV low = TV.Create(lower), high = TV.Create(upper), above = value - low, below = high - value;
            if (isMap)
            {
                return _entries.Set(
                    i, TV.Min(TV.Max(value, low), high), TV.WhereGreater(TV.Min(above, below), default, variance));
            }

            // Measure from the nearer end, or from as far toward it as makes any difference.
            TV deviation = TV.Sqrt(variance), reach = TV.Create(-TruncatedNormal.LowestEnd) * deviation;
            TV inward = Lanes.Choose(above, below, TV.Create(-1), TV.Create(1)), near = TV.Min(above, below);
            TV end = Lanes.Choose(near, reach, value - (inward * reach), Lanes.Choose(above, below, high, low));
            TV width = Lanes.Choose(near, reach, reach + reach, high - low);
            TV start = -TV.Min(near, reach) / deviation;
            (TV excess, TV spread) = double.IsInfinity(upper - lower)
                ? TruncatedNormal.Moments(start)
                : TruncatedNormal.Moments(start, width / deviation);
            return _entries.Set(i, TV.MultiplyAdd(inward * deviation, excess, end), spread * variance);
        }
    }
}
