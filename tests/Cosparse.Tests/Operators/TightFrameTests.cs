using Cosparse.Operators;
using MathNet.Numerics.LinearAlgebra;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests.Operators;

public sealed class TightFrameTests
{
    [Theory]
    [InlineData(200, 200)]
    [InlineData(201, 200)]
    [InlineData(240, 200)]
    [InlineData(400, 200)]
    [InlineData(5000, 3)]
    public void IsTightWithUnitRows(int rows, int columns) => AssertTightWithUnitRows(rows, columns, seed: 0);

    [Fact]
    public void EverySmallSizeConverges()
    {
        for (int rows = 1; rows <= 9; rows++)
        {
            for (int trial = 0; trial < 200 * rows; trial++)
            {
                AssertTightWithUnitRows(rows, 1 + (trial % rows), seed: trial);
            }
        }
    }

    [Fact]
    public void TheSeedSelectsTheFrame()
    {
        Assert.Equal(TightFrame.Random<double>(9, 5, 1).ToOracle(), TightFrame.Random<double>(9, 5, 1).ToOracle());
        Assert.NotEqual(TightFrame.Random<double>(9, 5, 1).ToOracle(), TightFrame.Random<double>(9, 5, 2).ToOracle());
    }

    [Theory]
    [InlineData(4, 5)]
    [InlineData(3, 0)]
    [InlineData(-1, -2)]
    [InlineData(100_000, 100_000)]
    public void ImpossibleSizesAreRefused(int rows, int columns) =>
        Assert.Throws<InvalidInputException>(() => TightFrame.Random<double>(rows, columns));

    private static void AssertTightWithUnitRows(int rows, int columns, int seed)
    {
        Oracle frame = TightFrame.Random<double>(rows, columns, seed).ToOracle();
        Oracle gram = frame.TransposeThisAndMultiply(frame) * columns / rows;

        Assert.All(frame.RowNorms(2), length => Assert.Equal(1, length, 1e-14));
        Assert.InRange((gram - CreateMatrix.DenseIdentity<double>(columns)).Enumerate().Max(Math.Abs), 0, 2e-12);
    }
}
