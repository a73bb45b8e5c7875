using System.Numerics;
using Cosparse.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static Cosparse.Tests.Arrays;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace Cosparse.Tests.Numerics;

public sealed class HermitianEigenTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 5)]
    [InlineData(9, 3)]
    [InlineData(17, 17)]
    [InlineData(40, 60)]
    public void DiagonalisesAGramMatrixOfAnyRank(int size, int columns)
    {
        NdArray<double> factor = Gaussian(size, new(size, columns), isComplex: true);
        Oracle gram = OracleOf(factor).ConjugateTransposeAndMultiply(OracleOf(factor));
        var eigen = new HermitianEigen(ComplexMatrices.Gram(factor));

        Oracle rows = OracleOf(eigen.Rows);
        Oracle values = CreateMatrix.DenseOfDiagonalArray(Array.ConvertAll(eigen.Values, value => (Complex)value));
        Assert.InRange((gram - (rows.ConjugateTranspose() * values * rows)).FrobeniusNorm(), 0, 1e-10);
        Assert.InRange(
            ((rows * rows.ConjugateTranspose()) - CreateMatrix.DenseIdentity<Complex>(size)).FrobeniusNorm(), 0, 1e-12);
        Assert.Equal(eigen.Values.OrderDescending(), eigen.Values);
    }

    [Fact]
    public void ComplexProductAgreesWithMathNet()
    {
        NdArray<double> a = Gaussian(1, new(5, 7), true), b = Gaussian(2, new(7, 19), true);
        Oracle difference = OracleOf(ComplexMatrices.Multiply(a, b)) - (OracleOf(a) * OracleOf(b));
        Assert.InRange(difference.FrobeniusNorm(), 0, 1e-12);
    }

    private static Oracle OracleOf(NdArray<double> a) =>
        CreateMatrix.Dense(a.Shape[0], a.Shape[1], (i, j) => SimulatedScan.Entry(a, (i * a.Shape[1]) + j));
}
