using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>
/// The unitary discrete Fourier transform of a real array of any shape. Frequencies k and −k are conjugates, so
/// little more than half of them are stored, in an order that depends on the processor: <see cref="Locate"/> finds
/// them. Threads may share an instance.
/// </summary>
internal sealed class RealFft<T>(Shape shape)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly FourierPlan<T> _plan = FourierPlan<T>.Of(shape, isComplex: false);

    /// <summary>The complex entries in a half spectrum: as many real parts, then as many imaginary parts.</summary>
    public int Count => _plan.SpectrumCount;

    /// <summary>Where the half spectrum holds a row-major entry of the full one, or else its conjugate.</summary>
    public (int Index, bool IsConjugate) Locate(int frequency)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(frequency);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(frequency, _plan.Count);
        int index = _plan.IndexOf(frequency);
        return index >= 0 ? (index, false) : (_plan.IndexOf(Frequencies.Negate(frequency, shape.Sizes)), true);
    }

    public void Forward(ReadOnlySpan<T> x, Span<T> half)
    {
        _plan.CheckLengths(x, half);
        _plan.Forward(x, half);
    }

    /// <summary>Undoes <see cref="Forward"/>.</summary>
    public void Inverse(ReadOnlySpan<T> half, Span<T> x)
    {
        _plan.CheckLengths(x, half);
        _plan.Backward(half, x, addConjugates: true);
    }

    /// <summary>The transpose of <see cref="Forward"/>, for any <paramref name="half"/>, symmetric or not.</summary>
    public void Adjoint(ReadOnlySpan<T> half, Span<T> x)
    {
        _plan.CheckLengths(x, half);
        _plan.Backward(half, x, addConjugates: false);
    }
}
