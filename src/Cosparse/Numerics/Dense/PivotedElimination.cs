using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Reflects rows into a lower trapezoid, at each step taking the row with the largest remainder.</summary>
internal readonly ref struct PivotedElimination<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double HalfPrecision = Math.Sqrt(Vectors<T>.Epsilon);

    private readonly MatrixSpan<T> _rows;
    private readonly Span<int> _order;

    // A squared remainder is kept by subtraction, and measured anew at the floor where half its digits are lost.
    private readonly Span<double> _remainders, _floors;

    private PivotedElimination(MatrixSpan<T> rows, Span<int> order, Span<double> work)
    {
        _rows = rows;
        _order = order;
        _remainders = work[..rows.Rows];
        _floors = work[rows.Rows..];
    }

    /// <summary>Eliminates in place, until no remainder exceeds the tolerance times the first pivot.</summary>
    /// <param name="rows">The matrix, padded as the reflectors are, with entries of the order of 1.</param>
    /// <param name="tolerance">The relative size of a remainder that counts as zero.</param>
    /// <param name="order">Receives the place from which each row came.</param>
    /// <param name="reflectors">An empty list, which receives one reflection for each pivot.</param>
    [MethodImpl(Kernel.Hot)]
    public static void Run(MatrixSpan<T> rows, double tolerance, Span<int> order, Reflectors<T> reflectors)
    {
        using var work = new Scratch<double>(2 * rows.Rows);
        var elimination = new PivotedElimination<T>(rows, order, work.Span);
        for (int row = 0; row < rows.Rows; row++)
        {
            order[row] = row;
            elimination.Measure(row, 0);
        }

        double negligible = 0;
        for (int step = 0; step < Math.Min(rows.Rows, rows.Columns); step++)
        {
            elimination.Swap(step, step + Selection.IndexOfMax<double>(elimination._remainders[step..]));
            double norm = Math.Sqrt(elimination.Measure(step, step));
            negligible = step == 0 ? tolerance * norm : negligible;
            if (!(norm > negligible))
            {
                return;
            }

            ReadOnlySpan<T> vector = reflectors.Append(rows.Row(step), norm);
            int below = rows.Rows - step - 1, height = MatrixVector.RowsPerBlock(below, rows.Columns - step);
            Kernel.Run<T, Reflection>(new(elimination, vector, step, height), Blocks.Count(below, height));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Measure(int row, int firstColumn)
    {
        ReadOnlySpan<T> remainder = _rows.Row(row)[firstColumn..];
        double square = _remainders[row] = Vectors<T>.Dot(remainder, remainder);
        _floors[row] = HalfPrecision * square;
        return square;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Swap(int row, int other)
    {
        using var held = new Scratch<T>(_rows.Columns);
        _rows.Row(row).CopyTo(held.Span);
        _rows.Row(other).CopyTo(_rows.Row(row));
        held.Span.CopyTo(_rows.Row(other));
        (_order[row], _order[other]) = (_order[other], _order[row]);
        (_remainders[row], _remainders[other]) = (_remainders[other], _remainders[row]);
        (_floors[row], _floors[other]) = (_floors[other], _floors[row]);
    }

    /// <summary>Reflects the rows below a pivot, and takes the pivot's column out of their remainders.</summary>
    private readonly ref struct Reflection(PivotedElimination<T> state, ReadOnlySpan<T> vector, int step, int height)
        : IKernel<T>
    {
        // So few rows are still in the first-level cache for their second pass.
        private const int Group = 8;

        private readonly PivotedElimination<T> _state = state;
        private readonly ReadOnlySpan<T> _vector = vector;

        [MethodImpl(Kernel.Hot)]
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            MatrixSpan<T> rows = _state._rows;
            Span<T> projections = stackalloc T[Group];
            int column = Blocks.RoundDown(step, TV.Count);
            int start = step + 1 + (block * height), end = Math.Min(rows.Rows, start + height);
            for (int row = start; row < end; row += Group)
            {
                MatrixSpan<T> group = rows.Block(row, column, Math.Min(Group, end - row), rows.Columns - column);
                RowKernels<T, TV>.Dots(group, in _vector[column], ref projections[0]);
                RowKernels<T, TV>.SubtractOuter(group, in projections[0], in _vector[column]);
            }

            Span<double> remainders = _state._remainders, floors = _state._floors;
            for (int row = start; row < end; row++)
            {
                double entry = double.CreateTruncating(rows[row, step]);
                if ((remainders[row] -= entry * entry) < floors[row])
                {
                    _state.Measure(row, step + 1);
                }
            }
        }
    }
}
