namespace Cosparse.Numerics;

/// <summary>A real row-major matrix with aligned rows, or a block of one that shares its entries.</summary>
internal readonly struct Matrix<T>
    where T : unmanaged
{
    private readonly Aligned<T> _entries;
    private readonly int _start;

    /// <summary>A matrix of zeros.</summary>
    public Matrix(int rows, int columns)
    {
        int line = CacheLine.Slack<T>();
        (Rows, Columns, Stride) = (rows, columns, columns < line ? columns : (columns + line - 1) / line * line);
        _entries = new Aligned<T>(checked(rows * Stride));
    }

    /// <summary>A copy of row-major entries.</summary>
    public Matrix(int rows, int columns, ReadOnlySpan<T> entries)
        : this(rows, columns)
    {
        for (int row = 0; row < rows; row++)
        {
            entries.Slice(row * columns, columns).CopyTo(Row(row));
        }
    }

    private Matrix(Aligned<T> entries, int start, int rows, int columns, int stride) =>
        (_entries, _start, Rows, Columns, Stride) = (entries, start, rows, columns, stride);

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The distance in entries from one row to the next.</summary>
    public int Stride { get; }

    /// <summary>The memory from the first entry on, for kernels that step by <see cref="Stride"/>.</summary>
    public Span<T> Entries => _entries.Span[Math.Min(_start, _entries.Length)..];

    public ref T this[int row, int column] => ref Row(row)[column];

    public Span<T> Row(int row) => _entries.Span.Slice(_start + (row * Stride), Columns);

    /// <summary>A block that shares this matrix's entries.</summary>
    public Matrix<T> Block(Range rows, Range columns)
    {
        (int firstRow, int rowCount) = rows.GetOffsetAndLength(Rows);
        (int firstColumn, int columnCount) = columns.GetOffsetAndLength(Columns);
        return new(_entries, _start + (firstRow * Stride) + firstColumn, rowCount, columnCount, Stride);
    }

    public void CopyTo(Matrix<T> target)
    {
        for (int row = 0; row < Rows; row++)
        {
            Row(row).CopyTo(target.Row(row));
        }
    }

    public Matrix<T> Clone()
    {
        var copy = new Matrix<T>(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    /// <summary>A new matrix whose rows are this one's columns.</summary>
    public Matrix<T> Transposed()
    {
        var transposed = new Matrix<T>(Columns, Rows);
        Transposition.Copy<T>(this, transposed);
        return transposed;
    }
}
