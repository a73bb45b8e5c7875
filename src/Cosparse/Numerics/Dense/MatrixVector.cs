using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>The product of a matrix and a vector. The result must not overlap the vector.</summary>
internal static class MatrixVector
{
    // The fewest entries of a matrix that are worth handing to another thread.
    private const int BlockEntries = 32 * 1024;

    // The transposed product adds rows up in slices, so many columns at a time.
    private const int LeastSliceRows = 64;
    private const int MostSlices = 32;
    private const int SliceColumns = 2048;

    /// <summary>result = a · x.</summary>
    public static void Multiply<T>(Matrix<T> a, ReadOnlySpan<T> x, Span<T> result)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, a.Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Length, a.Rows);
        int height = RowsPerBlock(a.Rows, a.Columns);
        Kernel.Run<T, Forward<T>>(
            new(a, in Vectors<T>.First(x, a.Columns), result, height), Blocks.Count(a.Rows, height));
    }

    /// <summary>result = aᵀ · x.</summary>
    public static void MultiplyTransposed<T>(Matrix<T> a, ReadOnlySpan<T> x, Span<T> result)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, a.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Length, a.Columns);
        if (x.IsEmpty || result.IsEmpty)
        {
            result.Clear();
            return;
        }

        int height = Math.Max(RowsPerBlock(a.Rows, a.Columns), Math.Max(LeastSliceRows, a.Rows / MostSlices));
        int slices = Blocks.Count(a.Rows, height), stride = Blocks.RoundUp(a.Columns, CacheLine.Slack<T>());
        using var work = new Scratch<T>(slices * stride);
        Kernel.Run<T, Transposed<T>>(
            new(a, x, new(work.Span, slices, stride), height),
            slices * Blocks.Count(a.Columns, SliceColumns),
            (long)a.Rows * a.Columns >= 2 * BlockEntries);

        work.Span[..a.Columns].CopyTo(result);
        for (int slice = 1; slice < slices; slice++)
        {
            Vectors<T>.AddScaled(1, work.Span.Slice(slice * stride, a.Columns), result);
        }
    }

    /// <summary>How many rows make one thread's block in a single pass over a matrix.</summary>
    public static int RowsPerBlock(int rows, int columns) =>
        Blocks.EvenSize(Math.Max(rows, 1), (int)Math.Max(1, (long)rows * columns / BlockEntries), 4);

    private readonly ref struct Forward<T>(MatrixSpan<T> a, ref readonly T x, Span<T> result, int height) : IKernel<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        private readonly MatrixSpan<T> _a = a;
        private readonly ref readonly T _x = ref x;
        private readonly Span<T> _result = result;

        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            int row = block * height, rows = Math.Min(height, _a.Rows - row);
            RowKernels<T, TV>.Dots(_a.Block(row, 0, rows, _a.Columns), in _x, ref _result[row]);
        }
    }

    private readonly ref struct Transposed<T>(MatrixSpan<T> a, ReadOnlySpan<T> x, MatrixSpan<T> sums, int height)
        : IKernel<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        private readonly MatrixSpan<T> _a = a, _sums = sums;
        private readonly ReadOnlySpan<T> _x = x;

        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            int slice = block % _sums.Rows, row = slice * height, column = block / _sums.Rows * SliceColumns;
            Span<T> sum = _sums.Row(slice).Slice(column, Math.Min(SliceColumns, _a.Columns - column));
            sum.Clear();
            RowKernels<T, TV>.AddRows(
                _a.Block(row, column, Math.Min(height, _a.Rows - row), sum.Length), T.One, in _x[row], 1, ref sum[0]);
        }
    }
}
