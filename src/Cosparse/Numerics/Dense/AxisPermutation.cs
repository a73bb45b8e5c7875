using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Copies an array with its axes in another order, as NumPy's <c>transpose</c> does. Axes that stay side by side count
/// as one, so the work is a series of straight copies or of matrix transpositions.
/// </summary>
internal sealed class AxisPermutation
{
    // A block of work is this many rows of a matrix, or more where rows are short.
    private const int BandRows = 32;

    // The rows and columns of the matrices, as the source holds them, and then the axes that count the matrices.
    private readonly Axis _rows;
    private readonly Axis _columns;
    private readonly Axis[] _outer;
    private readonly int _count;
    private readonly int _bandRows;
    private readonly int _bands;

    /// <param name="shape">The source's shape.</param>
    /// <param name="order">For each axis of the result, the source's axis that it is.</param>
    public AxisPermutation(Shape shape, ReadOnlySpan<int> order)
    {
        (Result, _count) = (AxisList.SizesOf(shape, order), shape.Count);
        int[] from = Grid.Strides(shape), to = Grid.Strides(Result);
        var axes = new List<Axis>();
        for (int i = 0; i < order.Length; i++)
        {
            var axis = new Axis(Result[i], from[order[i]], to[i]);
            if (axis.Size > 1 && axes.Count > 0 && axes[^1].From == axis.Size * axis.From)
            {
                axes[^1] = axis with { Size = axes[^1].Size * axis.Size };
            }
            else if (axis.Size > 1)
            {
                axes.Add(axis);
            }
        }

        IsIdentity = axes.Count < 2 || _count == 0;
        _columns = axes.Find(axis => axis.From == 1) ?? new(1, 1, 1);
        axes.Remove(_columns);
        _rows = axes.Count > 0 ? axes[^1] : new(1, 1, 1);
        axes.Remove(_rows);
        _outer = [.. axes];
        _bandRows = BandRows * Blocks.Count(Elementwise.BlockLength / BandRows, _columns.Size);
        _bands = Blocks.Count(_rows.Size, _bandRows);
    }

    /// <summary>The shape of the copy.</summary>
    public Shape Result { get; }

    /// <summary>Whether every entry keeps its place in memory.</summary>
    public bool IsIdentity { get; }

    /// <summary>The order that undoes another.</summary>
    public static int[] Inverse(ReadOnlySpan<int> order)
    {
        int[] inverse = new int[order.Length];
        for (int i = 0; i < order.Length; i++)
        {
            inverse[order[i]] = i;
        }

        return inverse;
    }

    /// <summary>Copies one real array, or each plane of a complex one. The two must not overlap.</summary>
    public void Apply<T>(ReadOnlySpan<T> source, Span<T> result)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Length, source.Length);
        if (IsIdentity)
        {
            source.CopyTo(result);
            return;
        }

        int blocks = _count / (_rows.Size * _columns.Size) * _bands;
        for (int start = 0; start < source.Length; start += _count)
        {
            Workers.Run(
                new Bands<T>(this, source.Slice(start, _count), result.Slice(start, _count)),
                blocks,
                Elementwise.IsWorthThreads(_count));
        }
    }

    /// <summary>An axis, with its strides in the source and in the result.</summary>
    private sealed record Axis(int Size, int From, int To);

    private readonly ref struct Bands<T>(AxisPermutation plan, ReadOnlySpan<T> source, Span<T> result) : IJob
        where T : unmanaged
    {
        private readonly ReadOnlySpan<T> _source = source;
        private readonly Span<T> _result = result;

        [MethodImpl(Kernel.Hot)]
        public void Run(int block)
        {
            (Axis rows, Axis columns) = (plan._rows, plan._columns);
            (int matrix, int band) = Math.DivRem(block, plan._bands);
            int first = band * plan._bandRows, count = Math.Min(plan._bandRows, rows.Size - first);
            int from = first * rows.From, to = first * rows.To;
            for (int axis = plan._outer.Length - 1; axis >= 0; axis--)
            {
                (matrix, int index) = Math.DivRem(matrix, plan._outer[axis].Size);
                (from, to) = (from + (index * plan._outer[axis].From), to + (index * plan._outer[axis].To));
            }

            if (columns.To != 1)
            {
                Transposition.Copy<T>(
                    new(ref Unsafe.AsRef(in _source[from]), count, columns.Size, rows.From),
                    new(ref _result[to], columns.Size, count, columns.To));
                return;
            }

            for (int row = 0; row < count; row++)
            {
                _source.Slice(from + (row * rows.From), columns.Size).CopyTo(_result[(to + (row * rows.To))..]);
            }
        }
    }
}
