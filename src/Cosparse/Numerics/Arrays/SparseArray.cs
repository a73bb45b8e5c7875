namespace Cosparse.Numerics;

/// <summary>A matrix that stores only its non-zero entries, each with its row and column.</summary>
public sealed class SparseArray : NdArray
{
    private readonly int[] _rows;
    private readonly int[] _columns;
    private readonly double[] _values;

    /// <summary>Copies a list of entries, in any order. Entries at the same place add up.</summary>
    /// <param name="shape">The numbers of rows and columns.</param>
    /// <param name="rows">Each entry's zero-based row.</param>
    /// <param name="columns">Each entry's zero-based column.</param>
    /// <param name="real">Each entry's real part.</param>
    /// <param name="imaginary">Each entry's imaginary part; empty for a real matrix.</param>
    /// <exception cref="InvalidInputException">The lists differ in length, or an entry lies outside.</exception>
    public SparseArray(
        Shape shape,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> real,
        ReadOnlySpan<double> imaginary = default)
        : base(shape, !imaginary.IsEmpty)
    {
        if (shape.Rank != 2)
        {
            throw new InvalidInputException($"A sparse matrix has two axes, not the shape {shape}.");
        }

        if (rows.Length != real.Length || columns.Length != real.Length
            || (IsComplex && imaginary.Length != real.Length))
        {
            throw new InvalidInputException("A sparse matrix needs one row and one column for each value.");
        }

        for (int i = 0; i < real.Length; i++)
        {
            if ((uint)rows[i] >= (uint)shape[0] || (uint)columns[i] >= (uint)shape[1])
            {
                throw new InvalidInputException(
                    $"The entry ({rows[i]}, {columns[i]}) lies outside a matrix of {shape}.");
            }
        }

        _rows = rows.ToArray();
        _columns = columns.ToArray();
        _values = [.. real, .. imaginary];
    }

    /// <inheritdoc/>
    public override Type ElementType => typeof(double);

    /// <summary>Each stored entry's row.</summary>
    public ReadOnlySpan<int> Rows => _rows;

    /// <summary>Each stored entry's column.</summary>
    public ReadOnlySpan<int> Columns => _columns;

    /// <summary>Each stored entry's real part.</summary>
    public ReadOnlySpan<double> Real => _values.AsSpan(0, _rows.Length);

    /// <summary>Each stored entry's imaginary part; empty for a real matrix.</summary>
    public ReadOnlySpan<double> Imaginary => _values.AsSpan(_rows.Length);

    /// <inheritdoc/>
    public override NdArray<TResult> ConvertTo<TResult>()
    {
        var dense = new NdArray<double>(Shape, IsComplex);
        for (int plane = 0; plane < Planes; plane++)
        {
            Span<double> target = plane == 0 ? dense.Real : dense.Imaginary;
            for (int i = 0; i < _rows.Length; i++)
            {
                target[(_rows[i] * Shape[1]) + _columns[i]] += _values[(plane * _rows.Length) + i];
            }
        }

        return dense as NdArray<TResult> ?? dense.ConvertTo<TResult>();
    }
}
