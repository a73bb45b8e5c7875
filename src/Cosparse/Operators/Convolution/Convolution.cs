using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>Convolution with a kernel, such as a point spread function: the measurement in deconvolution.</summary>
public static class Convolution
{
    // Below this many entries, the items of a batch are transformed together.
    private const int LeastItem = 1024;

    /// <summary>
    /// y[i] = Σⱼ kernel[j]·x[i + c − j], where c is the kernel's size / 2 along each axis, as in
    /// <c>scipy.ndimage.convolve</c>. It runs by FFT, so the kernel's size costs little.
    /// </summary>
    /// <param name="shape">The signal's shape.</param>
    /// <param name="kernel">Real or complex. It is copied, and not normalised.</param>
    /// <param name="boundary">What lies beyond the signal's ends.</param>
    /// <param name="axes">The signal's axis for each of the kernel's, from 0. By default the last ones.</param>
    /// <exception cref="InvalidInputException">
    /// The kernel is empty or not finite, has more axes than the signal, or leaves no valid result; or an axis does
    /// not exist or is named twice.
    /// </exception>
    public static LinearOperator<T> Of<T>(
        Shape shape, NdArray kernel, Boundary boundary, ReadOnlySpan<int> axes = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        AxisList.Check(LinearOperator.NotEmpty(shape), axes);
        Setting.Defined(boundary, "boundary");
        LinearOperator.Finite<T>(kernel, "kernel");
        int rank = kernel.Shape.Rank;
        if (kernel.Shape.Count == 0 || rank == 0 || rank > shape.Rank || (!axes.IsEmpty && axes.Length != rank))
        {
            throw new InvalidInputException(
                kernel.Shape.Count == 0 || rank == 0 ? "A kernel needs at least one axis, and entries along each."
                : rank > shape.Rank ? $"The kernel, of {kernel.Shape}, has more axes than the signal, of {shape}."
                : $"A kernel of {kernel.Shape} needs one axis for each of its own, but {axes.Length} are named.");
        }

        int[] own = axes.IsEmpty ? [.. Enumerable.Range(shape.Rank - rank, rank)] : [.. axes];
        Shape item = AxisList.SizesOf(shape, own);
        if (boundary == Boundary.Valid && Enumerable.Range(0, rank).Any(axis => kernel.Shape[axis] > item[axis]))
        {
            throw new InvalidInputException(
                $"A kernel of {kernel.Shape} leaves no valid result of a signal of {item}.");
        }

        if (rank < shape.Rank && item.Count >= LeastItem)
        {
            return Of<T>(item, kernel, boundary).Along(shape, own);
        }

        NdArray<double> spread = OnAllAxes(kernel.ConvertTo<double>(), shape, own);
        LinearOperator<T> real = Real<T>(shape, new(spread.Shape, spread.Real.ToArray()), boundary);
        return spread.IsComplex
            ? new ComplexPair<T>(real, Real<T>(shape, new(spread.Shape, spread.Imaginary.ToArray()), boundary))
            : real;
    }

    /// <summary>The kernel with its axes in the signal's order, and a size of 1 along the signal's others.</summary>
    private static NdArray<double> OnAllAxes(NdArray<double> kernel, Shape shape, int[] axes)
    {
        int[] others = AxisList.Others(shape, axes);
        var permutation = new AxisPermutation(
            new([.. kernel.Shape.Sizes, .. others.Select(_ => 1)]), AxisPermutation.Inverse([.. axes, .. others]));
        var spread = new NdArray<double>(permutation.Result, kernel.IsComplex);
        permutation.Apply<double>(kernel.Values, spread.Values);
        return spread;
    }

    private static LinearOperator<T> Real<T>(Shape shape, NdArray<double> kernel, Boundary boundary)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        kernel.Values.Reverse();
        return boundary == Boundary.Periodic
            ? Blur<T>.Periodic(shape, kernel)
            : new ExtendedBlur<T>(shape, kernel, boundary);
    }
}
