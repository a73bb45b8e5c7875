using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// The product of two matrices. The order of each entry's sum follows from the sizes alone, so the way that threads
/// share the result does not change it.
/// </summary>
internal static class MatrixProduct
{
    // A strip of this depth stays in the first-level cache, and so many packed bytes in the second.
    private const int MostDepth = 256;
    private const int PackedBytes = 256 * 1024;

    private const long LeastThreadedMultiplications = 500_000;

    // Every thread packs the right factor for itself, which only pays over enough rows.
    private const int LeastRowsPerThread = 24;

    // A small result with a long inner dimension is shared out along that dimension.
    private const int MostSlicedEntries = 256 * 256;
    private const int LeastSliceDepth = 2048;
    private const int MostSlices = 32;

    /// <summary>result (+)= scale · op(a) · op(b). The result must share no entry with a factor.</summary>
    public static void Multiply<T>(
        Matrix<T> a,
        Matrix<T> b,
        Matrix<T> result,
        bool transposeA = false,
        bool transposeB = false,
        double scale = 1,
        bool accumulate = false)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Multiply<T>(new ProductFactor<T>(a, transposeA), new(b, transposeB), result, scale, accumulate);

    /// <summary>result (+)= scale · left · right, for borrowed memory.</summary>
    public static void Multiply<T>(
        ProductFactor<T> left, ProductFactor<T> right, MatrixSpan<T> result, double scale = 1, bool accumulate = false)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(left.Columns, right.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Rows, left.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Columns, right.Columns);
        long entries = (long)result.Rows * result.Columns;
        if (entries == 0 || right.Rows == 0)
        {
            ClearUnless(accumulate, result);
        }
        else if (entries <= MostSlicedEntries && right.Rows >= 2 * LeastSliceDepth)
        {
            ClearUnless(accumulate, result);
            AddInSlices(left, right, result, scale);
        }
        else
        {
            new Grid<T>(left, right, result, right.Rows, Vectors<T>.Of(scale), accumulate).Run();
        }
    }

    private static void ClearUnless<T>(bool accumulate, MatrixSpan<T> result)
        where T : unmanaged
    {
        for (int row = 0; !accumulate && row < result.Rows; row++)
        {
            result.Row(row).Clear();
        }
    }

    private static void AddInSlices<T>(
        ProductFactor<T> left, ProductFactor<T> right, MatrixSpan<T> result, double scale)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int sliceDepth = Blocks.EvenSize(right.Rows, Math.Min(MostSlices, right.Rows / LeastSliceDepth), MostDepth);
        int slices = Blocks.Count(right.Rows, sliceDepth), rows = result.Rows;
        using var work = new Scratch<T>(slices * rows * result.Columns);
        var stacked = new MatrixSpan<T>(work.Span, slices * rows, result.Columns);
        new Grid<T>(left, right, stacked, sliceDepth, Vectors<T>.Of(scale), accumulate: false).Run();

        Span<T> total = work.Span[..(rows * result.Columns)];
        for (int slice = 1; slice < slices; slice++)
        {
            Vectors<T>.AddScaled(1, work.Span.Slice(slice * total.Length, total.Length), total);
        }

        for (int row = 0; row < rows; row++)
        {
            Vectors<T>.AddScaled(1, stacked.Row(row), result.Row(row));
        }
    }

    /// <summary>Cuts a product into blocks. The results of the inner dimension's slices are stacked.</summary>
    private readonly ref struct Grid<T> : IKernel<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        private readonly ProductFactor<T> _left, _right;
        private readonly MatrixSpan<T> _results;
        private readonly T _scale;
        private readonly bool _accumulate, _threaded;
        private readonly int _sliceDepth, _depth, _height, _width, _slices, _rowBlocks, _columnBlocks;

        public Grid(
            ProductFactor<T> left,
            ProductFactor<T> right,
            MatrixSpan<T> results,
            int sliceDepth,
            T scale,
            bool accumulate)
        {
            _left = left;
            _right = right;
            _results = results;
            _scale = scale;
            _accumulate = accumulate;
            _sliceDepth = sliceDepth;
            int rows = left.Rows, columns = right.Columns;
            _threaded = (long)rows * columns * right.Rows >= LeastThreadedMultiplications;
            _slices = Blocks.Count(right.Rows, sliceDepth);
            _depth = Blocks.EvenSize(sliceDepth, Blocks.Count(sliceDepth, MostDepth), CacheLine.Slack<T>());

            int mostWidth = PackedBytes / Unsafe.SizeOf<T>() / _depth;
            _width = Blocks.EvenSize(columns, Blocks.Count(columns, mostWidth), ProductTile.Columns<T>());
            _columnBlocks = Blocks.Count(columns, _width);

            int shares = _threaded ? RowShares(_slices * _columnBlocks, rows / LeastRowsPerThread) : 1;
            _height = Blocks.EvenSize(rows, shares, ProductTile.Rows);
            _rowBlocks = Blocks.Count(rows, _height);
        }

        public void Run() => Kernel.Run<T, Grid<T>>(this, _slices * _rowBlocks * _columnBlocks, _threaded);

        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            int column = block % _columnBlocks * _width, columns = Math.Min(_width, _right.Columns - column);
            int row = block / _columnBlocks % _rowBlocks * _height, rows = Math.Min(_height, _left.Rows - row);
            int slice = block / _columnBlocks / _rowBlocks;
            int start = slice * _sliceDepth, count = Math.Min(_sliceDepth, _right.Rows - start);
            ProductBlock<T, TV>.Multiply(
                _left.Block(row, start, rows, count),
                _right.Block(start, column, count, columns),
                _results.Block((slice * _left.Rows) + row, column, rows, columns),
                _depth,
                _scale,
                _accumulate);
        }

        /// <summary>The fewest parts of the rows that keep every thread busy, given so many blocks in each.</summary>
        private static int RowShares(int blocks, int most)
        {
            int threads = Parallelism.MaxThreads, shares = 1;
            while (shares < most && shares * blocks % threads != 0 && shares * blocks / threads < 4)
            {
                shares++;
            }

            return shares;
        }
    }
}
