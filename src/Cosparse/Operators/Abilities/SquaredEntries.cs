using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The squares of an operator's entries, for one that has no better way to give them.</summary>
internal sealed class SquaredEntries<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostEntries = 1 << 18;
    private const int Probes = 8;

    private readonly Matrix<T>? _squares;
    private readonly double _mean;

    /// <summary>The squares of the entries of a real matrix that maps between these spaces.</summary>
    public SquaredEntries(Space domain, Space range, Matrix<T> matrix)
        : base(domain, range)
    {
        Matrix<T> squares = new(matrix.Rows, matrix.Columns);
        for (int row = 0; row < matrix.Rows; row++)
        {
            Vectors<T>.Multiply(matrix.Row(row), matrix.Row(row), squares.Row(row));
        }

        _squares = squares;
    }

    /// <summary>Equal squares that add up to a squared Frobenius norm.</summary>
    public SquaredEntries(Space domain, Space range, double sum)
        : base(domain, range) => _mean = sum / Math.Max(1, (double)domain.Length * range.Length);

    public static SquaredEntries<T> Of(LinearOperator<T> source) =>
        source.IsDense || (source.Gram is null && (long)source.Domain.Length * source.Range.Length <= MostEntries)
            ? new(source.Domain, source.Range, source.ToMatrix())
            : new(source.Domain, source.Range, SumOf(source));

    /// <summary>
    /// The sum of an operator's squared entries: exact from its Gram, and otherwise from random signs.
    /// </summary>
    public static double SumOf(LinearOperator<T> source)
    {
        if (source.Gram is { IsExact: true } gram)
        {
            return Vectors<double>.SumAbs(gram.Values) / gram.Values.Length * source.Domain.Length;
        }

        var random = new SeededRandom(0);
        var image = new T[source.Range.Length];
        return Enumerable.Range(0, Probes).Average(_ =>
        {
            source.Apply(random.Signs<T>(source.Domain.Length), image);
            return Vectors<T>.Dot(image, image);
        });
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        if (_squares is { } squares)
        {
            MatrixVector.Multiply(squares, x, result);
        }
        else
        {
            result.Fill(Vectors<T>.Of(_mean * Vectors<T>.Sum(x)));
        }
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        if (_squares is { } squares)
        {
            MatrixVector.MultiplyTransposed(squares, y, result);
        }
        else
        {
            result.Fill(Vectors<T>.Of(_mean * Vectors<T>.Sum(y)));
        }
    }
}
