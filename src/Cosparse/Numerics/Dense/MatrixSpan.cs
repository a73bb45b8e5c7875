using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cosparse.Numerics;

/// <summary>
/// A kernel's view of a <see cref="Matrix{T}"/> or of borrowed memory. It checks no index, so an entry point
/// checks the sizes before it makes one.
/// </summary>
internal readonly ref struct MatrixSpan<T>
    where T : unmanaged
{
    private readonly ref T _first;

    /// <summary>Views memory as rows that follow one another without a gap.</summary>
    public MatrixSpan(Span<T> entries, int rows, int columns)
        : this(ref MemoryMarshal.GetReference(entries[..checked(rows * columns)]), rows, columns, columns)
    {
    }

    /// <summary>Views memory whose extent the caller has checked.</summary>
    [MethodImpl(Kernel.Inline)]
    public MatrixSpan(ref T first, int rows, int columns, nint stride)
    {
        _first = ref first;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The distance in entries from one row to the next.</summary>
    public nint Stride { get; }

    public ref T this[nint row, nint column]
    {
        [MethodImpl(Kernel.Inline)]
        get => ref Unsafe.Add(ref _first, (row * Stride) + column);
    }

    public static implicit operator MatrixSpan<T>(Matrix<T> matrix) =>
        new(ref MemoryMarshal.GetReference(matrix.Entries), matrix.Rows, matrix.Columns, matrix.Stride);

    [MethodImpl(Kernel.Inline)]
    public Span<T> Row(int row) => MemoryMarshal.CreateSpan(ref this[row, 0], Columns);

    /// <summary>
    /// The start of a row, or of the last row for any beyond it. A kernel that takes several rows at once can so
    /// repeat the last one, and needs no second form for the remainder.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public ref T RowOrLast(int row) => ref this[Math.Min(row, Rows - 1), 0];

    [MethodImpl(Kernel.Inline)]
    public MatrixSpan<T> Block(int firstRow, int firstColumn, int rows, int columns) =>
        new(ref this[firstRow, firstColumn], rows, columns, Stride);
}
