using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The analysis operator Ω_DIF of Nam et al.: the difference across each edge of a grid or a graph.</summary>
public static class FiniteDifferences
{
    /// <summary>
    /// x[i + 1] − x[i] along every axis longer than 1, with no wrap-around: all differences along the first axis in
    /// row-major order, then those along the next. An isotropic penalty takes each point's differences together.
    /// </summary>
    /// <param name="shape">The signal's shape.</param>
    /// <param name="diagonals">
    /// Whether to add both diagonals of each pair of axes: four directions in a picture.
    /// </param>
    public static LinearOperator<T> Of<T>(Shape shape, bool diagonals = false)
        where T : unmanaged, IFloatingPointIeee754<T> => Along<T>(shape, [], [], diagonals);

    /// <summary>The same along chosen axes, with each difference divided by its axis's spacing.</summary>
    /// <param name="shape">The signal's shape.</param>
    /// <param name="axes">The axes, from 0; all if there are none. The rows follow them in increasing order.</param>
    /// <param name="spacing">The distance between neighbours along every axis of the shape; 1 by default.</param>
    /// <param name="diagonals">
    /// Whether to add both diagonals of each pair of those axes, divided by the root mean square of the two spacings.
    /// </param>
    /// <exception cref="InvalidInputException">
    /// An axis does not exist or is named twice, or the spacing is not one positive number for each axis.
    /// </exception>
    public static LinearOperator<T> Along<T>(
        Shape shape, ReadOnlySpan<int> axes, ReadOnlySpan<double> spacing = default, bool diagonals = false)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (Shape grid, int[] chosen, double[] steps) = Squeeze(shape, axes, spacing);
        return new Unpadded<T>(new GridDifferences<T>(shape, Stencil.Gradient(grid, chosen, steps, diagonals)).Form);
    }

    /// <summary>
    /// Second differences, which are zero where the signal is linear: x[i − 1] − 2·x[i] + x[i + 1] along each axis,
    /// then √2 times the mixed difference of each pair of axes, with no wrap-around. An isotropic penalty takes each
    /// point's together, as the Frobenius norm of its Hessian.
    /// </summary>
    /// <param name="shape">The signal's shape.</param>
    /// <param name="axes">The axes, from 0; all by default.</param>
    /// <param name="spacing">The distance between neighbours along every axis of the shape; 1 by default.</param>
    /// <exception cref="InvalidInputException">
    /// An axis does not exist or is named twice, or the spacing is not one positive number for each axis.
    /// </exception>
    public static LinearOperator<T> SecondOrder<T>(
        Shape shape, ReadOnlySpan<int> axes = default, ReadOnlySpan<double> spacing = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (Shape grid, int[] chosen, double[] steps) = Squeeze(shape, axes, spacing);
        return new Unpadded<T>(new GridDifferences<T>(shape, Stencil.Hessian(grid, chosen, steps)).Form);
    }

    /// <summary>x[To] − x[From] for each edge of a graph, in the order given.</summary>
    /// <exception cref="InvalidInputException">An edge names a vertex that is not there.</exception>
    public static LinearOperator<T> OnGraph<T>(int vertices, ReadOnlySpan<(int From, int To)> edges)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] rows = new int[2 * edges.Length], columns = new int[rows.Length];
        double[] values = new double[rows.Length];
        for (int edge = 0; edge < edges.Length; edge++)
        {
            (int from, int to) = edges[edge];
            if (Math.Min(from, to) < 0 || Math.Max(from, to) >= vertices)
            {
                throw new InvalidInputException($"A graph of {vertices} vertices has no edge from {from} to {to}.");
            }

            (rows[2 * edge], columns[2 * edge], values[2 * edge]) = (edge, from, -1);
            (rows[(2 * edge) + 1], columns[(2 * edge) + 1], values[(2 * edge) + 1]) = (edge, to, 1);
        }

        return new SparseMatrix<T>(new(vertices), edges.Length, rows, columns, values);
    }

    // The checked arguments, without the axes of size 1.
    private static (Shape, int[], double[]) Squeeze(Shape shape, ReadOnlySpan<int> axes, ReadOnlySpan<double> spacing)
    {
        (Shape grid, int[] chosen) = AxisList.Squeeze(shape, AxisList.Check(LinearOperator.NotEmpty(shape), axes));
        if (!spacing.IsEmpty && spacing.Length != shape.Rank)
        {
            throw new InvalidInputException(
                $"A signal of {shape} needs a spacing for each of its {shape.Rank} axes, not {spacing.Length}.");
        }

        // An axis of size 1 that was kept comes first, and has no differences to divide.
        double[] steps = new double[grid.Rank];
        steps[0] = 1;
        for (int axis = shape.Rank - 1, kept = grid.Rank; axis >= 0; axis--)
        {
            double step = spacing.IsEmpty ? 1 : spacing[axis];
            Setting.AboveZero(step, "spacing");
            if (shape[axis] != 1)
            {
                steps[--kept] = step;
            }
        }

        return (grid, chosen, steps);
    }
}
