using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// x ↦ A·x for a real matrix with few non-zero entries. They are stored twice, by row and by column, so that the
/// adjoint is threaded as well, with no two threads adding to one sum.
/// </summary>
internal sealed class SparseMatrix<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly CompressedRows _byRow;
    private readonly CompressedRows _byColumn;

    public SparseMatrix(
        Shape domain, int rowCount, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
        : base(new(domain), new(new(rowCount)))
    {
        _byRow = new(Range.Count, rows, columns, values);
        _byColumn = new(Domain.Count, columns, rows, values);
    }

    internal override bool IsDiagonal => Range.Count == Domain.Count && _byRow.IsDiagonal();

    internal override LinearOperator<T> Squared()
    {
        int[] starts = _byRow.Starts;
        int[] rows = [.. Enumerable.Range(0, Range.Count).SelectMany(
            row => Enumerable.Repeat(row, starts[row + 1] - starts[row]))];
        double[] squares = Array.ConvertAll(_byRow.Values, value => Math.Pow(double.CreateTruncating(value), 2));
        return new SparseMatrix<T>(Domain.Shape, Range.Count, rows, _byRow.Columns, squares);
    }

    internal override bool TryConnect(ReadOnlySpan<bool> chosen, Components components)
    {
        for (int row = 0; row < chosen.Length; row++)
        {
            int first = _byRow.Starts[row], count = _byRow.Starts[row + 1] - first;
            if (count == 0)
            {
                continue;
            }

            if (count != 2 || _byRow.Values[first] != -_byRow.Values[first + 1] || T.IsZero(_byRow.Values[first]))
            {
                return false;
            }

            if (chosen[row])
            {
                components.Join(_byRow.Columns[first], _byRow.Columns[first + 1]);
            }
        }

        return true;
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => _byRow.Multiply(x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => _byColumn.Multiply(y, result);

    private sealed class CompressedRows
    {
        public CompressedRows(
            int rowCount, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
        {
            (Starts, Columns, Values) = (new int[rowCount + 1], new int[values.Length], new T[values.Length]);
            foreach (int row in rows)
            {
                Starts[row + 1]++;
            }

            for (int row = 0; row < rowCount; row++)
            {
                Starts[row + 1] += Starts[row];
            }

            int[] next = [.. Starts];
            for (int i = 0; i < values.Length; i++)
            {
                int place = next[rows[i]]++;
                (Columns[place], Values[place]) = (columns[i], T.CreateTruncating(values[i]));
            }
        }

        public int[] Starts { get; }

        public int[] Columns { get; }

        public T[] Values { get; }

        public bool IsDiagonal()
        {
            for (int row = 0; row + 1 < Starts.Length; row++)
            {
                if (Columns.AsSpan(Starts[row]..Starts[row + 1]).ContainsAnyExcept(row))
                {
                    return false;
                }
            }

            return true;
        }

        public void Multiply(ReadOnlySpan<T> x, Span<T> result)
        {
            int blocks = Math.Min(result.Length, Elementwise.BlocksOf(Math.Max(Values.Length, result.Length)));
            Workers.Run(new RowProducts(this, x, result, blocks), blocks, Elementwise.IsWorthThreads(Values.Length));
        }
    }

    private readonly ref struct RowProducts(CompressedRows matrix, ReadOnlySpan<T> x, Span<T> result, int blocks) : IJob
    {
        private readonly ReadOnlySpan<T> _x = x;
        private readonly Span<T> _result = result;

        [MethodImpl(Kernel.Hot)]
        public void Run(int block)
        {
            ReadOnlySpan<int> starts = matrix.Starts, columns = matrix.Columns;
            ReadOnlySpan<T> values = matrix.Values, signal = _x;
            int end = (int)((block + 1L) * _result.Length / blocks);
            for (int row = (int)((long)block * _result.Length / blocks); row < end; row++)
            {
                double sum = 0;
                for (int i = starts[row], stop = starts[row + 1]; i < stop; i++)
                {
                    sum += double.CreateTruncating(values[i] * signal[columns[i]]);
                }

                _result[row] = T.CreateTruncating(sum);
            }
        }
    }
}
