using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The discrete Fourier transform as an operator.</summary>
public static class FourierTransform
{
    /// <summary>
    /// x ↦ <c>fftshift(fftn(ifftshift(x, axes), axes=axes, norm="ortho"), axes)</c>, complex and of the signal's shape.
    /// Frequency zero lies at index size / 2. The transform is unitary, so its adjoint is its inverse.
    /// </summary>
    /// <param name="shape">The signal's shape.</param>
    /// <param name="axes">The axes to transform, from 0; all by default.</param>
    /// <exception cref="InvalidInputException">
    /// The signal is empty, or an axis does not exist or is named twice.
    /// </exception>
    public static LinearOperator<T> Of<T>(Shape shape, ReadOnlySpan<int> axes = default)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new AxisSpectrum<T>(shape, AxisList.Check(LinearOperator.NotEmpty(shape), axes), samples: null);
}
