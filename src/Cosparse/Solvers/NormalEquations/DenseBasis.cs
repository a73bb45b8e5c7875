using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Orthonormal directions in which x may move, with Ω and M expressed in them.</summary>
internal sealed class DenseBasis<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <param name="directions">One in each row.</param>
    /// <param name="analysis">Ω.</param>
    /// <param name="measurement">M in the first few directions; it does not see the others.</param>
    public DenseBasis(Matrix<T> directions, Matrix<T> analysis, Matrix<T> measurement)
    {
        (Directions, Measurement) = (directions, measurement);
        Analysis = new(analysis.Rows, Size);
        MatrixProduct.Multiply(analysis, directions, Analysis, transposeB: true);
        DataGram = new(measurement.Columns, measurement.Columns);
        MatrixProduct.Multiply(measurement, measurement, DataGram, transposeA: true);
        for (int row = 0; row < analysis.Rows; row++)
        {
            MeanEigenvalue += Vectors<T>.Dot(analysis.Row(row), analysis.Row(row)) / analysis.Columns;
        }
    }

    public int Size => Directions.Rows;

    public Matrix<T> Directions { get; }

    /// <summary>Ω times each direction, in columns.</summary>
    public Matrix<T> Analysis { get; }

    /// <summary>M times each direction that it sees, in columns; its rows are in any order.</summary>
    public Matrix<T> Measurement { get; }

    /// <summary>MᵀM in the directions that M sees.</summary>
    public Matrix<T> DataGram { get; }

    /// <summary>The mean eigenvalue of ΩᵀΩ.</summary>
    public double MeanEigenvalue { get; }
}
