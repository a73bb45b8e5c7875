using Cosparse.Numerics;
using Cosparse.Operators;
using MathNet.Numerics.LinearAlgebra;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Numerics;

public sealed class IterativeTests
{
    [Fact]
    public void PreconditioningBringsConjugateGradientsToTheSolutionInFewSteps()
    {
        // Rows and columns of very different sizes, which the inverse diagonal undoes.
        var factor =
            Gaussian(1, new(200, 40)).ToOracle().MapIndexed((_, column, value) => value * Math.Pow(1.3, column));
        var matrix = factor.TransposeThisAndMultiply(factor);
        double[] b = new SeededRandom(2).Gaussian<double>(40), x = new double[40], residual = [.. b];
        var system = new ExplicitSystem(
            LinearOperator.Matrix<double>(matrix.ToNdArray()), [.. matrix.Diagonal().Select(d => 1 / d)]);
        var solver = new ConjugateGradients<double>(40);

        Assert.False(solver.Solve(system, new double[40], b.ToArray(), new(Steps: 3, Reduction: 1e-12), default));
        Assert.True(solver.Solve(system, x, residual, new(Steps: 35, Reduction: 1e-12), default));
        AssertClose(Vector([.. matrix.Cholesky().Solve(CreateVector.Dense(b))]), Vector(x), 1e-10);
    }

    [Theory]
    [InlineData(30, 12, 12, false)]
    [InlineData(12, 30, 12, true)]
    [InlineData(25, 20, 7, false)]
    public void LsqrFindsTheLeastNormMinimiser(int rows, int columns, int rank, bool isConsistent)
    {
        var matrix = Gaussian(1, new(rows, rank)).ToOracle() * Gaussian(2, new(rank, columns)).ToOracle();
        LinearOperator<double> a = LinearOperator.Matrix<double>(matrix.ToNdArray());
        double[] b = new SeededRandom(3).Gaussian<double>(rows), x = new double[columns];

        Lsqr.Outcome outcome = Lsqr.Solve<double>(a.Apply, a.ApplyAdjoint, b, x, new(500, 1e-12), default);

        Assert.Equal(isConsistent ? Lsqr.Outcome.Consistent : Lsqr.Outcome.LeastSquares, outcome);
        AssertClose(Vector([.. matrix.PseudoInverse() * CreateVector.Dense(b)]), Vector(x), 1e-8);
        Assert.Equal(
            Lsqr.Outcome.Unfinished, Lsqr.Solve<double>(a.Apply, a.ApplyAdjoint, b, x, new(2, 1e-12), default));
    }

    private sealed class ExplicitSystem(LinearOperator<double> matrix, double[] inverseDiagonal)
        : ISymmetricSystem<double>
    {
        public void Multiply(ReadOnlySpan<double> x, Span<double> result) => matrix.Apply(x, result);

        public void Precondition(ReadOnlySpan<double> residual, Span<double> result) =>
            Vectors<double>.Multiply(inverseDiagonal, residual, result);
    }
}
