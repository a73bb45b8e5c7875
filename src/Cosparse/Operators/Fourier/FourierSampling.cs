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
    /// The same for the transform along chosen axes, counted from 0. The others are a batch, such as the frames of a
    /// series, along which the mask may differ.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The mask is empty or not finite, or an axis does not exist or is named twice.
    /// </exception>
    public static LinearOperator<T> Of<T>(NdArray mask, ReadOnlySpan<int> axes)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(mask);
        int[] chosen = AxisList.Check(mask.Shape, axes);
        return AxisList.SizesOf(mask.Shape, chosen).Count == mask.Shape.Count
            ? Of<T>(mask)
            : new AxisSpectrum<T>(mask.Shape, chosen, Gather<T>.EntriesOf(mask));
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

    /// <summary>
    /// The non-uniform FFT along two axes of a larger array. The result has the other axes, and then the samples.
    /// </summary>
    /// <param name="shape">The signal's shape.</param>
    /// <param name="frequencies">
    /// Samples × 2 for all pictures alike; or with the other axes in front, for a trajectory of its own in each.
    /// </param>
    /// <param name="axes">The axis for each of the two columns of frequencies, from 0.</param>
    /// <exception cref="InvalidInputException">
    /// A shape is not as stated, a frequency is not finite, or an axis does not exist or is named twice.
    /// </exception>
    public static LinearOperator<T> At<T>(Shape shape, NdArray frequencies, ReadOnlySpan<int> axes)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] sorted = AxisList.Check(LinearOperator.NotEmpty(shape), axes);
        NdArray<double> all = LinearOperator.Finite<double>(frequencies, "list of frequencies");
        Shape picture = AxisList.SizesOf(shape, axes.IsEmpty ? sorted : axes);
        Shape batch = AxisList.SizesOf(shape, AxisList.Others(shape, sorted));
        if (all.Shape.Rank <= 2 || all.IsComplex)
        {
            return At<T>(picture, all).Along(shape, axes);
        }

        if (new Shape(all.Shape.Sizes[..^2]) != batch)
        {
            throw new InvalidInputException(
                $"Frequencies must be samples×2, or {batch}×samples×2 for a batch of {batch}, not {all.Shape}.");
        }

        var each = new Shape(all.Shape.Sizes[^2..]);
        var parts = new LinearOperator<T>[batch.Count];
        for (int i = 0; i < parts.Length; i++)
        {
            double[] own = all.Values.Slice(i * each.Count, each.Count).ToArray();
            parts[i] = At<T>(picture, new NdArray<double>(each, own));
        }

        return Batched<T>.Of(parts, shape, axes);
    }
}
