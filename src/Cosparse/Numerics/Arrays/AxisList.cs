namespace Cosparse.Numerics;

/// <summary>The axes of an array that an operator or a prior is to act on.</summary>
internal static class AxisList
{
    /// <summary>The axes in increasing order; all of them if none is named.</summary>
    /// <exception cref="InvalidInputException">An axis does not exist, or is named twice.</exception>
    public static int[] Check(Shape shape, ReadOnlySpan<int> axes)
    {
        ArgumentNullException.ThrowIfNull(shape);
        bool[] isNamed = new bool[shape.Rank];
        foreach (int axis in axes)
        {
            if ((uint)axis >= (uint)shape.Rank)
            {
                throw new InvalidInputException($"An array of {shape} has no axis {axis}. Axes count from 0.");
            }

            if (isNamed[axis])
            {
                throw new InvalidInputException($"Axis {axis} is named twice.");
            }

            isNamed[axis] = true;
        }

        int[] sorted = new int[axes.IsEmpty ? shape.Rank : axes.Length];
        for (int axis = 0, found = 0; axis < shape.Rank; axis++)
        {
            if (axes.IsEmpty || isNamed[axis])
            {
                sorted[found++] = axis;
            }
        }

        return sorted;
    }

    /// <summary>The axes that a checked list leaves out, in increasing order.</summary>
    public static int[] Others(Shape shape, ReadOnlySpan<int> axes)
    {
        int[] others = new int[shape.Rank - axes.Length];
        for (int axis = 0, found = 0; axis < shape.Rank; axis++)
        {
            if (!axes.Contains(axis))
            {
                others[found++] = axis;
            }
        }

        return others;
    }

    /// <summary>
    /// A shape and a checked list, both without the axes of size 1. One stays if the list would otherwise be empty.
    /// </summary>
    public static (Shape Shape, int[] Axes) Squeeze(Shape shape, ReadOnlySpan<int> axes)
    {
        int[] sizes = new int[shape.Rank + 1], kept = new int[shape.Rank + 1];
        int rank = 0, count = 0;
        for (int axis = 0; axis < shape.Rank; axis++)
        {
            if (shape[axis] != 1)
            {
                (kept[count], sizes[rank]) = (rank, shape[axis]);
                (count, rank) = (count + (axes.Contains(axis) ? 1 : 0), rank + 1);
            }
        }

        return count > 0 ? (new(sizes.AsSpan(0, rank)), kept[..count]) : (new([1, .. sizes.AsSpan(0, rank)]), [0]);
    }

    /// <summary>The sizes along these axes, in the order given.</summary>
    public static Shape SizesOf(Shape shape, ReadOnlySpan<int> axes)
    {
        int[] sizes = new int[axes.Length];
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = shape[axes[i]];
        }

        return new(sizes);
    }
}
