using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>Measurements of some of a signal's Fourier coefficients, as in MRI.</summary>
public static class FourierSampling
{
    /// <summary>
    /// x ↦ the entries of <c>fftshift(fftn(ifftshift(x), norm="ortho"))</c> where the mask is not zero, as a complex
    /// vector in row-major order. Frequency zero lies at index size / 2 along each axis.
    /// </summary>
    /// <param name="mask">An array of the signal's shape, such as one from <see cref="SamplingMask"/>.</param>
    /// <exception cref="InvalidInputException">The mask is empty, or holds NaN or infinity.</exception>
    public static LinearOperator<T> Of<T>(NdArray mask)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] samples = Gather<T>.EntriesOf(mask);
        return new SampledSpectrum<T>(new(mask.Shape, IsComplex: true), samples);
    }
}
