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
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(shape);
        return shape.Count > 0
            ? new Unpadded<T>(new GridDifferences<T>(shape, diagonals).Form)
            : throw new InvalidInputException($"The signal is empty: its shape is {shape}.");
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
}
