using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A symmetric positive definite system whose entries lie within some places of the diagonal.</summary>
internal sealed class BandedSystem(int size, int reach)
{
    private readonly double[] _entries = new double[size * (reach + 1)];

    /// <summary>An entry on or below the diagonal.</summary>
    public ref double this[int row, int column] => ref _entries[(row * (reach + 1)) + row - column];

    /// <summary>Overwrites b with the solution, and the matrix with its factors LDLᵀ.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Solve(Span<double> b)
    {
        for (int pivot = 0; pivot < size; pivot++)
        {
            for (int row = Math.Min(size - 1, pivot + reach); row > pivot; row--)
            {
                double factor = this[row, pivot] / this[pivot, pivot];
                for (int column = pivot + 1; column <= row; column++)
                {
                    this[row, column] -= factor * this[column, pivot];
                }

                this[row, pivot] = factor;
                b[row] -= factor * b[pivot];
            }
        }

        for (int pivot = size - 1; pivot >= 0; pivot--)
        {
            b[pivot] /= this[pivot, pivot];
            for (int row = Math.Min(size - 1, pivot + reach); row > pivot; row--)
            {
                b[pivot] -= this[row, pivot] * b[row];
            }
        }
    }
}
