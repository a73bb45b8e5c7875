using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The random analysis operators of the papers' phase diagrams.</summary>
public static class TightFrame
{
    private const double RowTolerance = 1e-12;

    // A step towards orthonormal columns squares their error, so one that starts below this is the last.
    private const double LastStepError = 1e-7;

    // Every row moves at once, and with whole steps two rows that share their length would swap it for ever.
    private const double Damping = 0.9;

    /// <summary>
    /// A dense random matrix Ω whose rows have length 1 and for which ΩᵀΩ = (rows / columns)·I, both to about 1e-12
    /// in <see cref="double"/>. It starts from a Gaussian matrix, and alternates between the nearest tight frame and
    /// rescaled rows.
    /// </summary>
    /// <param name="rows">The number of rows, at least that of the columns.</param>
    /// <param name="columns">The signal's length.</param>
    /// <param name="seed">Selects the frame.</param>
    /// <exception cref="InvalidInputException">There are no columns, or fewer rows than columns.</exception>
    public static LinearOperator<T> Random<T>(int rows, int columns, int seed = 0)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (columns < 1 || rows < columns)
        {
            throw new InvalidInputException(
                $"A tight frame needs at least one column and as many rows as columns, not {rows}×{columns}.");
        }

        double[] entries = new SeededRandom(seed).Gaussian<double>(new Shape(rows, columns).Count);
        Vectors<double>.Scale(1 / Vectors<double>.Norm(entries), entries, entries);
        Matrix<double> frame = new(rows, columns, entries), spare = new(rows, columns), step = new(columns, columns);
        do
        {
            Tighten(ref frame, ref spare, step);
        }
        while (TryBalanceRows(frame));

        return new DenseMatrix<T>(WithUnitRows<T>(frame), new(columns));
    }

    /// <summary>
    /// Moves to the nearest matrix with orthonormal columns by Newton–Schulz steps, X ← X + X(I − XᵀX)/2, which take
    /// only products. No singular value may exceed 1.
    /// </summary>
    private static void Tighten(ref Matrix<double> frame, ref Matrix<double> spare, Matrix<double> step)
    {
        double error;
        do
        {
            MatrixProduct.Multiply(frame, frame, step, transposeA: true, scale: -0.5);
            AddToDiagonal(step, 0.5);
            error = Vectors<double>.Norm(step.Entries);
            AddToDiagonal(step, 1);
            MatrixProduct.Multiply(frame, step, spare);
            (frame, spare) = (spare, frame);
        }
        while (error > LastStepError);
    }

    /// <summary>Shrinks the rows of a tight frame towards equal lengths; false if they are equal already.</summary>
    /// <remarks>
    /// Tightening undoes most of a plain normalisation when the frame is nearly square. What survives it exactly is a
    /// factor on the odds s / (1 − s) of a row's squared length s, so the rows are scaled to make their odds equal.
    /// </remarks>
    private static bool TryBalanceRows(Matrix<double> frame)
    {
        double[] odds = new double[frame.Rows];
        double error = 0, least = double.PositiveInfinity;
        for (int row = 0; row < frame.Rows; row++)
        {
            double squared = Vectors<double>.Dot(frame.Row(row), frame.Row(row));
            error = Math.Max(error, Math.Abs((squared * frame.Rows / frame.Columns) - 1));
            odds[row] = squared / Math.Max(1 - squared, RowTolerance);
            least = Math.Min(least, odds[row]);
        }

        for (int row = 0; error > RowTolerance && row < frame.Rows; row++)
        {
            Vectors<double>.Scale(Math.Pow(least / odds[row], Damping / 2), frame.Row(row), frame.Row(row));
        }

        return error > RowTolerance;
    }

    private static void AddToDiagonal(Matrix<double> square, double value)
    {
        for (int i = 0; i < square.Rows; i++)
        {
            square[i, i] += value;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static Matrix<T> WithUnitRows<T>(Matrix<double> frame)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var unit = new Matrix<T>(frame.Rows, frame.Columns);
        for (int row = 0; row < frame.Rows; row++)
        {
            Span<double> entries = frame.Row(row);
            Span<T> scaled = unit.Row(row);
            double length = Vectors<double>.Norm(entries);
            for (int column = 0; column < entries.Length; column++)
            {
                scaled[column] = Vectors<T>.Of(entries[column] / length);
            }
        }

        return unit;
    }
}
