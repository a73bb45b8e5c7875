using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>
/// The unitary discrete Fourier transform of a complex array of any shape, with frequency zero first. An array is
/// all its real parts, then all its imaginary parts. The input may be the output, and threads may share an instance.
/// </summary>
internal sealed class Fft<T>(Shape shape)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly FourierPlan<T> _plan = FourierPlan<T>.Of(shape, isComplex: true);

    public void Forward(ReadOnlySpan<T> x, Span<T> spectrum)
    {
        _plan.CheckLengths(x, spectrum);
        _plan.Forward(x, spectrum);
    }

    public void Inverse(ReadOnlySpan<T> spectrum, Span<T> x)
    {
        _plan.CheckLengths(x, spectrum);
        _plan.Backward(spectrum, x, addConjugates: false);
    }
}
