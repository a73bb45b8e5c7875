using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// The optimiser of one matrix of weights, from Vyas and others, "SOAP: Improving and Stabilizing Shampoo using Adam".
/// It runs Adam in the eigenvectors of the gradients' row and column covariances. Filters see strongly correlated
/// pixels, and Adam alone needs about twice the steps. A matrix with few rows is left to Adam.
/// </summary>
internal sealed class Soap
{
    private const double Momentum = 0.9, Memory = 0.99, Tiny = 1e-9;
    private const int LeastRotatedRows = 16, Warmup = 10, RefreshEvery = 20;

    private readonly int _rows, _columns;
    private readonly Memory<float> _mean, _square;
    private readonly Side? _left, _right;

    /// <summary>Takes <see cref="StateLength"/> zeros, or what an earlier run left in them.</summary>
    public Soap(int rows, int columns, Memory<float> state)
    {
        (_rows, _columns) = (rows, columns);
        (_mean, _square) = (state[..(rows * columns)], state.Slice(rows * columns, rows * columns));
        if (rows >= LeastRotatedRows)
        {
            _left = new(rows, state[(2 * rows * columns)..]);
            _right = new(columns, state[(2 * rows * (columns + rows))..]);
        }
    }

    public static int StateLength(int rows, int columns) =>
        2 * ((rows * columns) + (rows >= LeastRotatedRows ? (rows * rows) + (columns * columns) : 0));

    /// <summary>Takes the step with this number, from 1. The gradient is spent.</summary>
    public void Step(int number, double rate, Span<float> gradient, Span<float> weights)
    {
        using var memory = new Scratch<float>(weights.Length);
        Span<float> move = memory.Span;
        Vectors<float>.Combine(Momentum, _mean.Span, 1 - Momentum, gradient, _mean.Span);
        _mean.Span.CopyTo(move);

        _left?.Observe(number, new(Matrix(gradient)), new(Matrix(gradient), isTransposed: true));
        _right?.Observe(number, new(Matrix(gradient), isTransposed: true), new(Matrix(gradient)));
        Rotate(gradient, back: false);
        Rotate(move, back: false);
        Elementwise.For<float, Normalize>(move.Length, new(gradient, _square.Span, move, 1 - Math.Pow(Memory, number)));
        Rotate(move, back: true);

        // The first gradient is diagonal in its own eigenvectors, so its other entries are rounding errors.
        if (number > 1)
        {
            Vectors<float>.AddScaled(-rate / (1 - Math.Pow(Momentum, number)), move, weights);
        }
    }

    private MatrixSpan<float> Matrix(Span<float> entries) => new(entries, _rows, _columns);

    private void Rotate(Span<float> entries, bool back)
    {
        if (_left is not null && _right is not null)
        {
            using var half = new Scratch<float>(entries.Length);
            MatrixProduct.Multiply<float>(new(_left.Basis, back), new(Matrix(entries)), Matrix(half.Span));
            MatrixProduct.Multiply<float>(new(Matrix(half.Span)), new(_right.Basis, !back), Matrix(entries));
        }
    }

    /// <summary>A running covariance, and its eigenvectors as rows, tracked by orthogonal iteration.</summary>
    private sealed class Side(int size, Memory<float> state)
    {
        // Added to the covariance, scaled to a trace of 1, so that its null space keeps a basis too.
        private const double Ridge = 1e-6;

        public MatrixSpan<float> Basis => new(state.Span[(size * size)..], size, size);

        private Span<float> Covariance => state.Span[..(size * size)];

        public void Observe(int number, ProductFactor<float> factor, ProductFactor<float> transposed)
        {
            for (int i = 0; number == 1 && i < size; i++)
            {
                Basis[i, i] = 1;
            }

            Vectors<float>.Scale(Memory, Covariance, Covariance);
            MatrixProduct.Multiply(factor, transposed, new(Covariance, size, size), accumulate: true);
            if (number < Warmup || number % RefreshEvery == 0)
            {
                Refresh();
            }
        }

        private void Refresh()
        {
            double trace = 1e-30;
            for (int i = 0; i < size; i++)
            {
                trace += Covariance[i * (size + 1)];
            }

            using var memory = new Scratch<float>(size * size);
            MatrixSpan<float> images = new(memory.Span, size, size), basis = Basis;
            MatrixProduct.Multiply<float>(new(basis), new(new(Covariance, size, size)), images, 1 / trace);
            for (int i = 0; i < size; i++)
            {
                Span<float> row = basis.Row(i);
                Vectors<float>.Combine(1, images.Row(i), Ridge, row, row);

                // Gram-Schmidt, twice over, since once leaves the small directions skew.
                for (int j = 0; j < 2 * i; j++)
                {
                    Vectors<float>.AddScaled(-Vectors<float>.Dot(row, basis.Row(j % i)), basis.Row(j % i), row);
                }

                Vectors<float>.Scale(1 / Math.Max(Vectors<float>.Norm(row), 1e-30), row, row);
            }
        }
    }

    /// <summary>Adam's division by the running size of the gradient.</summary>
    private readonly ref struct Normalize(Span<float> gradient, Span<float> square, Span<float> move, double seen)
        : IStep<float>
    {
        private readonly Span<float> _gradient = gradient, _square = square, _move = move;

        [MethodImpl(Kernel.Inline)]
        public TV At<TV>(nint i)
            where TV : unmanaged, ISimd<TV, float>
        {
            TV g = TV.Load(in _gradient[0], i), old = TV.Load(in _square[0], i);
            TV square = TV.MultiplyAdd(TV.Create((float)(1 - Memory)), TV.MultiplyAdd(g, g, -old), old);

            // A group that is never active would otherwise decay into slow subnormal numbers.
            TV.Max(square, TV.Create((float)(Tiny * Tiny))).Store(ref _square[0], i);
            TV size = TV.Sqrt(square / TV.Create((float)seen)) + TV.Create((float)Tiny);
            (TV.Load(in _move[0], i) / size).Store(ref _move[0], i);
            return default;
        }
    }
}
