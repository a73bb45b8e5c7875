using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The undecimated, or sliding, discrete cosine transform as an analysis operator.</summary>
public static class CosineFrame
{
    private const int LargestSize = 16;

    /// <summary>
    /// The orthonormal DCT-II of the block that starts at every point, periodic at the ends, and divided by the root
    /// of the block's entries. The result is a stack of bands of the signal's shape, in row-major order of their
    /// frequencies: 15 for a picture at the usual size. Axes of size 1 are ignored.
    /// </summary>
    /// <param name="shape">The signal's shape.</param>
    /// <param name="size">The side of a block: even, and from 2 to 16.</param>
    /// <param name="coarse">
    /// Whether to end with the band of the blocks' means, which makes a tight frame: ΩᵀΩ = I. That band is not sparse,
    /// so a prior is better without it.
    /// </param>
    /// <param name="axes">The axes along which blocks extend, from 0; all by default.</param>
    /// <exception cref="InvalidInputException">
    /// The signal is empty, the size is out of range, or an axis does not exist or is named twice.
    /// </exception>
    public static LinearOperator<T> Of<T>(
        Shape shape, int size = 4, bool coarse = false, ReadOnlySpan<int> axes = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] chosen = AxisList.Check(LinearOperator.NotEmpty(shape), axes);
        return size is >= 2 and <= LargestSize && size % 2 == 0
            ? new UndecimatedFrame<T>(shape, chosen, FrameFilters.OfCosines(size), levels: 1, coarse)
            : throw new InvalidInputException(
                $"A block of cosines has an even side from 2 to {LargestSize}, not {size}.");
    }
}
