using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>A factor of a product: a stored matrix, or its transpose. Sizes and indices are the factor's own.</summary>
internal readonly ref struct ProductFactor<T>(MatrixSpan<T> stored, bool isTransposed = false)
    where T : unmanaged
{
    public MatrixSpan<T> Stored { get; } = stored;

    public bool IsTransposed { get; } = isTransposed;

    public int Rows => IsTransposed ? Stored.Columns : Stored.Rows;

    public int Columns => IsTransposed ? Stored.Rows : Stored.Columns;

    [MethodImpl(Kernel.Inline)]
    public ProductFactor<T> Block(int firstRow, int firstColumn, int rows, int columns) => new(
        IsTransposed
            ? Stored.Block(firstColumn, firstRow, columns, rows)
            : Stored.Block(firstRow, firstColumn, rows, columns),
        IsTransposed);
}
