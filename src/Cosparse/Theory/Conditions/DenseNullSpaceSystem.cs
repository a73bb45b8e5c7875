using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>The system with N and Ω·Nᵀ as matrices.</summary>
internal sealed class DenseNullSpaceSystem : NullSpaceSystem
{
    // A product of matrices runs this many times faster than the products with vectors that work is counted in.
    private const double ProductSpeed = 8;

    private readonly Matrix<double> _basis;
    private readonly Matrix<double> _analysed;

    public DenseNullSpaceSystem(OperatorPair pair)
    {
        Subspace unseen =
            pair.Unseen.BasisSize is null ? Subspace.Factored(pair.Measurement, pair.Inquiry) : pair.Unseen;
        LinearOperator<double> identity = LinearOperator.Identity<double>(new(pair.Analysis.Domain.Length));
        _basis = unseen.ImagesUnder(identity, pair.Inquiry.Cancellation);
        _analysed = unseen.ImagesUnder(pair.Analysis, pair.Inquiry.Cancellation);
        SolveCost = (2 * Inquiry.CostOf(pair.Analysis)) + (2.0 * _basis.Rows * (_basis.Columns + _basis.Rows));
    }

    public override double SolveCost { get; }

    public static bool Suits(OperatorPair pair)
    {
        int length = pair.Analysis.Domain.Length;
        double size = pair.Unseen.Dimension.Upper * pair.Analysis.Domain.Planes;
        return Inquiry.CanFactor(length, length)
            && Inquiry.CanFactor(pair.Measurement, pair.Measurement.Range.Length)
            && Inquiry.CanFactor(size, pair.Analysis.Range.Length)
            && size * (Inquiry.CostOf(pair.Analysis) + (size * pair.Analysis.Range.Length / 2)) <= Inquiry.Work;
    }

    public override Solver? Prepare(LinearMap<double> weights) => Prepare(weights, Precision);

    /// <summary>A solver that accepts this relative residual.</summary>
    public Solver? Prepare(LinearMap<double> weights, double precision)
    {
        int size = _basis.Rows;
        Matrix<double> weighted = new(size, _analysed.Columns), normal = new(size, size);
        for (int row = 0; row < size; row++)
        {
            weights(_analysed.Row(row), weighted.Row(row));
        }

        MatrixProduct.Multiply(weighted, _analysed, normal, transposeB: true);
        Spent += Inquiry.CostOf(size, _analysed.Columns) / ProductSpeed;
        var factor = new Cholesky<double>(size);
        return factor.TryFactor(normal) ? Solve : null;

        double[]? Solve(double[] target)
        {
            double[] wanted = new double[size], reached = new double[size], solution = new double[target.Length];
            MatrixVector.Multiply<double>(_basis, target, wanted);
            double[] coordinates = [.. wanted];
            factor.Solve(coordinates);
            MatrixVector.Multiply<double>(normal, coordinates, reached);
            MatrixVector.MultiplyTransposed<double>(_basis, coordinates, solution);
            Spent += SolveCost;
            return Vectors<double>.Distance(wanted, reached) <= precision * Vectors<double>.Norm(wanted)
                ? solution
                : null;
        }
    }
}
