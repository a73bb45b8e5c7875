using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// How likely the data are if each coefficient of Ωx is Gaussian with a variance of its own, kept current as single
/// variances change.
/// </summary>
/// <remarks>
/// The x that fit the data have the coefficients z + Bc, with c free. For the precisions D, integrating c out leaves
/// the quadratic form G = D − DB(BᵀDB)⁻¹BᵀD in z. A new variance changes G by rank one. Those changes wait in a batch,
/// and then go in as one matrix product.
/// </remarks>
internal sealed class CosupportPosterior<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Batch = 24;

    private readonly Matrix<T> _free;
    private readonly T[] _fitted;
    private readonly Matrix<T> _form;
    private readonly Matrix<T> _columns;
    private readonly Matrix<T> _scaledColumns;
    private readonly T[] _diagonal;
    private readonly T[] _score;
    private readonly T[] _scratch;
    private int _waiting;

    /// <param name="free">B.</param>
    /// <param name="fitted">z.</param>
    public CosupportPosterior(Matrix<T> free, T[] fitted)
    {
        int rows = fitted.Length;
        (_free, _fitted, _form, _columns, _scaledColumns) =
            (free, fitted, new(rows, rows), new(Batch, rows), new(Batch, rows));
        (_diagonal, _score, _scratch) = (new T[rows], new T[rows], new T[rows]);
    }

    /// <summary>Starts afresh from these precisions; false if they leave x undetermined.</summary>
    public bool TryReset(ReadOnlySpan<T> precisions)
    {
        Matrix<T> weighted = new(_free.Rows, _free.Columns), gram = new(_free.Columns, _free.Columns);
        for (int row = 0; row < _free.Rows; row++)
        {
            Vectors<T>.Scale(double.CreateTruncating(precisions[row]), _free.Row(row), weighted.Row(row));
        }

        MatrixProduct.Multiply(weighted, _free, gram, transposeA: true);
        var factor = new Cholesky<T>(_free.Columns);
        if (!factor.TryFactor(gram))
        {
            return false;
        }

        Matrix<T> solved = weighted.Clone();
        for (int row = 0; row < _free.Rows; row++)
        {
            factor.Solve(solved.Row(row));
        }

        MatrixProduct.Multiply(solved, weighted, _form, transposeB: true, scale: -1);
        for (int row = 0; row < _free.Rows; row++)
        {
            _diagonal[row] = _form[row, row] += precisions[row];
        }

        MatrixVector.Multiply(_form, _fitted, _score.AsSpan());
        _waiting = 0;
        return true;
    }

    /// <summary>What the log-likelihood would gain if a row's variance grew by this much.</summary>
    public double Gain(int row, double change)
    {
        double score = double.CreateTruncating(_score[row]), growth = Growth(row, change);
        return growth > 0 ? ((change * score * score / growth) - Math.Log(growth)) / 2 : double.NegativeInfinity;
    }

    /// <summary>Makes that change.</summary>
    public void Change(int row, double change)
    {
        Span<T> column = _columns.Row(_waiting), scaled = _scaledColumns.Row(_waiting);
        _form.Row(row).CopyTo(column);
        if (_waiting > 0)
        {
            Span<T> factors = stackalloc T[_waiting];
            for (int k = 0; k < _waiting; k++)
            {
                factors[k] = _scaledColumns[k, row];
            }

            MatrixVector.MultiplyTransposed(_columns.Block(.._waiting, ..), factors, _scratch.AsSpan());
            Vectors<T>.AddScaled(1, _scratch, column);
        }

        Vectors<T>.Scale(-change / Growth(row, change), column, scaled);
        Vectors<T>.AddScaled(double.CreateTruncating(_score[row]), scaled, _score);
        Vectors<T>.Multiply(scaled, column, _scratch);
        Vectors<T>.AddScaled(1, _scratch, _diagonal);
        if (++_waiting == Batch)
        {
            MatrixProduct.Multiply(_scaledColumns, _columns, _form, transposeA: true, accumulate: true);
            _waiting = 0;
        }
    }

    private double Growth(int row, double change) => 1 + (change * double.CreateTruncating(_diagonal[row]));
}
