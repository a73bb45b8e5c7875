using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>Decimation, as in super-resolution. A <see cref="Convolution"/> before it models the optics.</summary>
public static class Subsampling
{
    /// <summary>x ↦ x[::factor] along some axes: entries 0, factor, 2·factor and so on.</summary>
    /// <param name="shape">The signal's shape.</param>
    /// <param name="factor">The step from one kept entry to the next.</param>
    /// <param name="axes">The axes to subsample, from 0; all by default.</param>
    /// <exception cref="InvalidInputException">
    /// The signal is empty, the factor is below 1, or an axis does not exist or is named twice.
    /// </exception>
    public static LinearOperator<T> Of<T>(Shape shape, int factor, ReadOnlySpan<int> axes = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] chosen = AxisList.Check(LinearOperator.NotEmpty(shape), axes);
        Setting.AtLeast(1, factor, "factor of a subsampling");
        int[]?[] maps = new int[shape.Rank][];
        foreach (int axis in chosen)
        {
            maps[axis] = Reindexing.Steps(Blocks.Count(shape[axis], factor), factor);
        }

        return new Reindexing<T>(shape, maps);
    }
}
