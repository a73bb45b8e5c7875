using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>
/// The circular convolution F⁻¹ diag(gain) F, faster than its two transforms. Threads may share an instance.
/// </summary>
internal sealed class FourierFilter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly FourierPlan<T> _plan;
    private readonly Aligned<T> _gain;

    /// <param name="shape">The shape of the arrays to filter.</param>
    /// <param name="isComplex">Whether they have an imaginary plane.</param>
    /// <param name="gain">A factor for every frequency, zero first; for real arrays, the same at k and −k.</param>
    public FourierFilter(Shape shape, bool isComplex, ReadOnlySpan<double> gain)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(gain.Length, shape.Count);
        _plan = FourierPlan<T>.Of(shape, isComplex);
        _gain = _plan.Arrange(gain);
    }

    /// <summary>Filters an array. The result may be the input.</summary>
    public void Apply(ReadOnlySpan<T> x, Span<T> result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, _plan.SignalLength);
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Length, _plan.SignalLength);
        _plan.Filter(x, _gain, result);
    }
}
