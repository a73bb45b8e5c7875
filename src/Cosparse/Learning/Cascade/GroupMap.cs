using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>The activity of every group at every patch of one step, or its gradient. The default is no map.</summary>
internal readonly struct GroupMap<T>(PatchPlane<T> plane, int groups)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Aligned<T> _entries = new(plane.Rows * plane.Columns * groups);
    private readonly int _columns = plane.Columns;

    public int Rows { get; } = plane.Rows;

    public bool Exists => Rows > 0;

    public void Clear() => _entries.Span.Clear();

    /// <summary>So many rows of the map, as a matrix with a row for each patch.</summary>
    public MatrixSpan<T> Band(int firstRow, int count) =>
        new(_entries.Span[(firstRow * _columns * groups)..], count * _columns, groups);

    /// <summary>
    /// A row of the map, or the nearest for one beyond the border, as a matrix with a row for each patch.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public MatrixSpan<T> Nearest(int row) => Band(Math.Clamp(row, 0, Rows - 1), 1);
}
