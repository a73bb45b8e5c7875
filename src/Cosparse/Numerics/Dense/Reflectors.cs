using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>
/// A list of Householder reflections H(k) = I − v vᵀ, where ‖v‖² = 2 and v is zero before entry k. It stands for
/// the orthogonal matrix Q = … H(1) H(0).
/// </summary>
internal sealed class Reflectors<T>(int capacity, int length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int BlockRows = 24;

    private readonly Matrix<T> _vectors = new(capacity, Blocks.RoundUp(length, Kernel.Lanes<T>()));

    public int Count { get; private set; }

    /// <summary>The length of a vector, padded with zeros to whole registers.</summary>
    public int PaddedLength => _vectors.Columns;

    /// <summary>Appends the reflection that gathers a row's entries from <see cref="Count"/> on into one.</summary>
    /// <param name="row">The padded row, which is reflected.</param>
    /// <param name="norm">The norm of those entries, which must not be zero.</param>
    /// <returns>The padded vector v.</returns>
    public ReadOnlySpan<T> Append(Span<T> row, double norm)
    {
        Span<T> vector = _vectors.Row(Count), tail = row[Count..];
        double first = double.CreateTruncating(tail[0]), signedNorm = Math.CopySign(norm, first);
        double scale = 1 / Math.Sqrt(signedNorm * (signedNorm + first));
        Vectors<T>.Scale(scale, tail, vector[Count..]);
        vector[Count++] = Vectors<T>.Of(scale * (signedNorm + first));
        tail.Clear();
        tail[0] = Vectors<T>.Of(-signedNorm);
        return vector;
    }

    /// <summary>Replaces x by Q x, or by Qᵀ x.</summary>
    public void Apply(Span<T> x, bool transposed)
    {
        for (int step = 0; step < Count; step++)
        {
            int k = transposed ? Count - 1 - step : step;
            ReadOnlySpan<T> vector = _vectors.Row(k)[k..length];
            Vectors<T>.AddScaled(-Vectors<T>.Dot(vector, x[k..]), vector, x[k..]);
        }
    }

    /// <summary>Forms Q, from the last block of reflections to the first, so that each meets only a corner.</summary>
    public Matrix<T> ToMatrix()
    {
        var matrix = new Matrix<T>(length, length);
        MatrixSpan<T> q = matrix, vectors = _vectors;
        for (int i = 0; i < length; i++)
        {
            q[i, i] = T.One;
        }

        using Scratch<T> combined = new(BlockRows * PaddedLength), projected = new(length * BlockRows);
        for (int start = (Blocks.Count(Count, BlockRows) - 1) * BlockRows; start >= 0; start -= BlockRows)
        {
            // The block's product is I − VᵀZ.
            int count = Math.Min(BlockRows, Count - start), side = length - start;
            MatrixSpan<T> v = vectors.Block(start, start, count, side), corner = q.Block(start, start, side, side);
            MatrixSpan<T> z = new MatrixSpan<T>(combined.Span, count, PaddedLength).Block(0, start, count, side);
            var projections = new MatrixSpan<T>(projected.Span, side, count);
            Kernel.Run<T, Combination>(new(v, z), 1);
            MatrixProduct.Multiply<T>(new(corner), new(v, isTransposed: true), projections);
            MatrixProduct.Multiply<T>(new(projections), new(z), corner, scale: -1, accumulate: true);
        }

        return matrix;
    }

    /// <summary>z(i) = v(i) − Σ (v(i) · v(j)) z(j) over j below i.</summary>
    private readonly ref struct Combination(MatrixSpan<T> v, MatrixSpan<T> z) : IKernel<T>
    {
        private readonly MatrixSpan<T> _v = v, _z = z;

        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            Span<T> overlaps = stackalloc T[BlockRows];
            for (int i = 0; i < _v.Rows; i++)
            {
                _v.Row(i).CopyTo(_z.Row(i));
                RowKernels<T, TV>.Dots(_v.Block(0, 0, i, _v.Columns), in _v[i, 0], ref overlaps[0]);
                RowKernels<T, TV>.AddRows(_z.Block(0, 0, i, _z.Columns), -T.One, in overlaps[0], 1, ref _z[i, 0]);
            }
        }
    }
}
