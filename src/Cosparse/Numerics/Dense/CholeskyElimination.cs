using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Factors a symmetric matrix as Uᵀ D U, with nearly all the work in matrix products.</summary>
internal static class CholeskyElimination<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A panel's product also fills the useless half of its diagonal block, so panels stay low.
    private const int PanelRows = 96;
    private const int MostUnblockedRows = 24;

    /// <summary>Writes U as a <see cref="UnitTriangle{T}"/>, and D; false if a pivot is not safely positive.</summary>
    public static bool TryFactor(Matrix<T> symmetric, Matrix<T> upper, Span<T> diagonal)
    {
        Load(symmetric, upper, diagonal);
        if (!TryEliminate(upper, diagonal, 0, diagonal.Length))
        {
            return false;
        }

        Kernel.Run<T, Normalisation>(new(upper, diagonal.Length), 1);
        return true;
    }

    /// <summary>Copies the matrix, and notes for each pivot the size below which it would be rounding error.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Load(MatrixSpan<T> symmetric, MatrixSpan<T> upper, Span<T> floors)
    {
        T noise = Vectors<T>.Of(Math.Sqrt(floors.Length) * Vectors<T>.Epsilon);
        for (int row = 0; row < floors.Length; row++)
        {
            symmetric.Row(row)[row..].CopyTo(upper.Row(row)[row..]);
            upper.Row(row)[floors.Length..].Clear();
            floors[row] = noise * T.Abs(symmetric[row, row]);
        }
    }

    /// <summary>Turns rows into those of D^½ U, once all rows before the start are eliminated from them.</summary>
    private static bool TryEliminate(MatrixSpan<T> upper, Span<T> diagonal, int start, int end)
    {
        if (end - start <= MostUnblockedRows)
        {
            bool positive = true;
            Kernel.Run<T, Unblocked>(new(upper, diagonal, start, end, ref positive), 1);
            return positive;
        }

        int step = end - start > PanelRows ? PanelRows : MostUnblockedRows;
        for (int row = start; row < end; row += step)
        {
            int rows = Math.Min(step, end - row), columns = upper.Columns - row;
            MatrixProduct.Multiply<T>(
                new(upper.Block(start, row, row - start, rows), isTransposed: true),
                new(upper.Block(start, row, row - start, columns)),
                upper.Block(row, row, rows, columns),
                scale: -1,
                accumulate: true);
            if (!TryEliminate(upper, diagonal, row, row + rows))
            {
                return false;
            }
        }

        return true;
    }

    private readonly ref struct Unblocked(MatrixSpan<T> upper, Span<T> diagonal, int start, int end, ref bool positive)
        : IKernel<T>
    {
        private readonly MatrixSpan<T> _upper = upper;
        private readonly Span<T> _diagonal = diagonal;
        private readonly ref bool _positive = ref positive;

        [MethodImpl(Kernel.Hot)]
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            MatrixSpan<T> upper = _upper;
            for (int row = start; row < end; row++)
            {
                int first = Blocks.RoundDown(row, TV.Count), length = upper.Columns - first;
                ref T entries = ref upper[row, first];
                MatrixSpan<T> above = upper.Block(start, first, row - start, length);
                RowKernels<T, TV>.AddRows(above, -T.One, in upper[start, row], upper.Stride, ref entries);
                T pivot = upper[row, row];
                if (!(pivot > _diagonal[row]))
                {
                    _positive = false;
                    return;
                }

                _diagonal[row] = pivot;
                RowKernels<T, TV>.Scale(T.One / T.Sqrt(pivot), ref entries, length);
                upper.Row(row)[first..row].Clear();
            }
        }
    }

    /// <summary>Turns D^½ U into U.</summary>
    private readonly ref struct Normalisation(MatrixSpan<T> upper, int size) : IKernel<T>
    {
        private readonly MatrixSpan<T> _upper = upper;

        [MethodImpl(Kernel.Hot)]
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            for (int row = 0; row < size; row++)
            {
                int first = Blocks.RoundDown(row, TV.Count);
                RowKernels<T, TV>.Scale(T.One / _upper[row, row], ref _upper[row, first], _upper.Columns - first);
                _upper[row, row] = T.Zero;
            }
        }
    }
}
