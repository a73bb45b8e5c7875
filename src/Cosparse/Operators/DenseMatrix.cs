using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>x ↦ A·x for a real matrix with every entry stored.</summary>
internal sealed class DenseMatrix<T>(Matrix<T> matrix, Shape domain) : LinearOperator<T>(
    new(domain), new(new(matrix.Rows)))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override bool IsDense => true;

    internal override Matrix<T> ToMatrix() => matrix;

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => MatrixVector.Multiply(matrix, x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) =>
        MatrixVector.MultiplyTransposed(matrix, y, result);

    private protected override LinearOperator<T> Restrict(int[] rows)
    {
        var kept = new Matrix<T>(rows.Length, matrix.Columns);
        for (int i = 0; i < rows.Length; i++)
        {
            matrix.Row(rows[i]).CopyTo(kept.Row(i));
        }

        return new DenseMatrix<T>(kept, Domain.Shape);
    }
}
