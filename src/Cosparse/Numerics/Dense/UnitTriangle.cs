using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Solves with an upper triangular matrix U that has ones on its diagonal. Only the part above the diagonal is
/// stored, after zeros in the rest of its first register, so that every loop runs over whole aligned registers.
/// </summary>
/// <remarks>Both sizes of the matrix, and the vectors, are padded with zeros to whole groups and registers.</remarks>
internal static class UnitTriangle<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Each unknown waits for the one before. A group passes them on in registers, and so waits for memory only once.
    private const int Group = 4;

    /// <summary>Zeros, padded to hold a triangle of the given size.</summary>
    public static Matrix<T> Allocate(int size) =>
        new(Blocks.RoundUp(size, Group), Blocks.RoundUp(size, Math.Max(Group, Kernel.Lanes<T>())));

    /// <summary>x = U⁻ᵀ b, which destroys b.</summary>
    public static void SolveTransposed(MatrixSpan<T> upper, Span<T> b, Span<T> x) =>
        Kernel.Run<T, Forward>(new(upper, b, x), 1);

    /// <summary>x = U⁻¹ b.</summary>
    public static void Solve(MatrixSpan<T> upper, ReadOnlySpan<T> b, Span<T> x)
    {
        x.Clear();
        Kernel.Run<T, Backward>(new(upper, b, x), 1);
    }

    private readonly ref struct Forward(MatrixSpan<T> upper, Span<T> b, Span<T> x) : IKernel<T>
    {
        private readonly MatrixSpan<T> _upper = upper;
        private readonly Span<T> _b = b, _x = x;

        [MethodImpl(Kernel.Hot)]
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            MatrixSpan<T> upper = _upper;
            for (int row = 0; row < upper.Rows; row += Group)
            {
                MatrixSpan<T> u = upper.Block(row, row, Group, Group);
                Span<T> b = _b.Slice(row, Group), x = _x.Slice(row, Group);
                T x0 = x[0] = b[0];
                T x1 = x[1] = b[1] - (u[0, 1] * x0);
                T x2 = x[2] = b[2] - (u[0, 2] * x0) - (u[1, 2] * x1);
                x[3] = b[3] - (u[0, 3] * x0) - (u[1, 3] * x1) - (u[2, 3] * x2);
                if (row + Group < upper.Rows)
                {
                    int start = Blocks.RoundDown(row + Group, TV.Count);
                    RowKernels<T, TV>.AddRows(
                        upper.Block(row, start, Group, upper.Columns - start), -T.One, in x[0], 1, ref _b[start]);
                }
            }
        }
    }

    private readonly ref struct Backward(MatrixSpan<T> upper, ReadOnlySpan<T> b, Span<T> x) : IKernel<T>
    {
        private readonly MatrixSpan<T> _upper = upper;
        private readonly ReadOnlySpan<T> _b = b;
        private readonly Span<T> _x = x;

        [MethodImpl(Kernel.Hot)]
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            MatrixSpan<T> upper = _upper;
            for (int row = upper.Rows - Group; row >= 0; row -= Group)
            {
                MatrixSpan<T> u = upper.Block(row, row, Group, Group);
                ReadOnlySpan<T> b = _b.Slice(row, Group);
                Span<T> x = _x.Slice(row, Group);
                if (row + Group < upper.Rows)
                {
                    // The unknowns that are not yet found are still zero, and add nothing.
                    int start = Blocks.RoundDown(row + Group, TV.Count);
                    RowKernels<T, TV>.Dots(
                        upper.Block(row, start, Group, upper.Columns - start), in _x[start], ref x[0]);
                }

                T x3 = x[3] = b[3] - x[3];
                T x2 = x[2] = b[2] - x[2] - (u[2, 3] * x3);
                T x1 = x[1] = b[1] - x[1] - (u[1, 3] * x3) - (u[1, 2] * x2);
                x[0] = b[0] - x[0] - (u[0, 3] * x3) - (u[0, 2] * x2) - (u[0, 1] * x1);
            }
        }
    }
}
