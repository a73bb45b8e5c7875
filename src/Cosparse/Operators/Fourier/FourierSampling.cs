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
        return new SampledSpectrum<T>(new(mask.Shape, isComplex: true), samples);
    }

    /// <summary>
    /// The same transform of a picture at any frequencies, by a non-uniform FFT. Its error against the direct sum is
    /// about 1e-6 in <see cref="float"/> and 1e-11 in <see cref="double"/>.
    /// </summary>
    /// <param name="shape">Height × width.</param>
    /// <param name="frequencies">Samples × 2: the cycles per pixel along each axis, usually from −0.5 to 0.5.</param>
    /// <exception cref="InvalidInputException">A shape is not as stated, or a frequency is not finite.</exception>
    public static LinearOperator<T> At<T>(Shape shape, NdArray frequencies)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(shape);
        NdArray<double> pairs = LinearOperator.Finite<double>(frequencies, "list of frequencies");
        if (shape.Sizes is not [> 0, > 0] || pairs.IsComplex || pairs.Shape.Sizes is not [> 0 and int count, 2])
        {
            throw new InvalidInputException(
                $"A non-uniform FFT needs a height and a width, and real frequencies as samples×2, " +
                $"not {shape} and {new Space(pairs.Shape, pairs.IsComplex)}.");
        }

        double[] points = new double[2 * count];
        Transposition.Copy<double>(new(pairs.Values, count, 2), new(points, 2, count));
        return new Nufft<T>(shape, points);
    }
}
