using Cosparse.Numerics;
using Cosparse.Operators;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

/// <summary>The contract ties an operator to itself; these tie each one to values worked out apart from it.</summary>
public sealed class OperatorValueTests
{
    [Fact]
    public void DifferencesComeAxisByAxisAndThenByDiagonal()
    {
        var image = new NdArray<int>(new(2, 3), [1, 2, 4, 8, 16, 32]);
        Assert.Equal(
            [7, 14, 28, 1, 2, 8, 16, 15, 30, 6, 12],
            FiniteDifferences.Of<double>(image.Shape, diagonals: true).Apply(image).Values.ToArray());
    }

    [Theory]
    [InlineData(1, 1, 20_001)]
    [InlineData(1, 131, 157)]
    [InlineData(3, 90, 77)]
    public void LargeGridsAgreeWithTheirGraphs(int depth, int height, int width)
    {
        var shape = new Shape(depth, height, width);
        int[] strides = [height * width, width, 1];
        (int, int)[] edges =
        [
            .. Enumerable.Range(0, 3).SelectMany(axis => Enumerable.Range(0, shape.Count)
                .Where(i => i / strides[axis] % shape[axis] < shape[axis] - 1).Select(i => (i, i + strides[axis]))),
        ];
        LinearOperator<double> grid = FiniteDifferences.Of<double>(shape),
        graph = FiniteDifferences.OnGraph<double>(shape.Count, edges);
        NdArray<double> x = Gaussian(1, shape), z = Gaussian(2, new(edges.Length)), fused = new(shape);
        grid.Padded.Operator.WeightedNormal(
            new Cosparse.Solvers.AnalysisRows<double>(grid).All().Weights, x.Values, fused.Values);

        AssertClose(graph.Apply(x), grid.Apply(x), 1e-15);
        AssertClose(graph.ApplyAdjoint(z), grid.ApplyAdjoint(z), 1e-15);
        AssertClose(graph.ApplyAdjoint(graph.Apply(x)), fused, 1e-15);
    }

    [Fact]
    public void ComplexMatricesMultiplyAsComplexNumbers()
    {
        // (1 + 2i)(5 + 6i) + (3 + 4i)(7 + 8i) = −18 + 68i
        var x = new NdArray<double>(new(2), [5, 7, 6, 8], isComplex: true);
        NdArray dense = new NdArray<double>(new(1, 2), [1, 3, 2, 4], isComplex: true);
        NdArray sparse = new SparseArray(new(1, 2), [0, 0, 0], [1, 0, 1], [1, 1, 2], [4, 2, 0]);

        Assert.Equal([-18, 68], LinearOperator.Matrix<double>(dense).Apply(x).Values.ToArray());
        Assert.Equal([-18, 68], LinearOperator.Matrix<double>(sparse).Apply(x).Values.ToArray());
        Assert.Equal([-7, -11, 16, 52], LinearOperator.Diagonal<double>(dense).Apply(x).Values.ToArray());
    }

    [Fact]
    public void AlgebraComposesScalesAndStacksInOrder()
    {
        LinearOperator<double> mask = LinearOperator.Mask<double>(Vector(0, 255, 0.5)),
        diagonal = LinearOperator.Diagonal<double>(Vector(1, 2, 3));
        LinearOperator<double> stack =
            LinearOperator.Stack(mask * diagonal, -1 * LinearOperator.Identity<double>(new(3)));
        Assert.Equal([40, 90, -10, -20, -30], stack.Apply(Vector(10, 20, 30)).Values.ToArray());
    }

    [Fact]
    public void OperatorsKeepTheirOwnCopies()
    {
        var values = new NdArray<double>(new(1, 2), [1, 2]);
        LinearOperator<double> matrix = LinearOperator.Matrix<double>(values),
        diagonal = LinearOperator.Diagonal<double>(values);
        values.Values.Clear();

        Assert.Equal([3], matrix.Apply(Vector(1, 1)).Values.ToArray());
        Assert.Equal([1, 2], diagonal.Apply(Vector(1, 1)).Values.ToArray());
    }

    [Fact]
    public void AdjointTestCatchesAWrongAdjoint()
    {
        LinearOperator<double> matrix = LinearOperator.Matrix<double>(Gaussian(1, new(50, 50)));
        Assert.True(LinearOperator.FromDelegates<double>(
            matrix.Domain, matrix.Range, matrix.Apply, matrix.Apply).AdjointError() > 1e-2);
    }

    [Fact]
    public void BadInputIsRefusedWithItsCause()
    {
        LinearOperator<double> three = LinearOperator.Identity<double>(new(3)),
        four = LinearOperator.Identity<double>(new(4));
        AssertRefused(
            "NaN or infinity", () => LinearOperator.Matrix<double>(new NdArray<double>(new(1, 2), [1, double.NaN])));
        AssertRefused(
            "NaN or infinity", () => LinearOperator.Matrix<float>(new SparseArray(new(1, 1), [0], [0], [1e300])));
        AssertRefused("rows and columns", () => LinearOperator.Matrix<double>(Gaussian(1, new(2, 2, 2))));
        AssertRefused("4 columns", () => LinearOperator.Matrix<double>(Gaussian(1, new(2, 4)), new(3, 2)));
        AssertRefused("empty", () => FourierSampling.Of<double>(Vector(0, 0)));
        AssertRefused("cannot follow", () => three * four);
        AssertRefused("same signal", () => LinearOperator.Stack(three, four));
        AssertRefused("no row 3", () => three.Rows([0, 3]));
        AssertRefused("no edge from 0 to 2", () => FiniteDifferences.OnGraph<double>(2, [(0, 2)]));
        AssertRefused("3×2", () => FiniteDifferences.Of<double>(new(2, 3)).Apply(Gaussian(1, new(3, 2))));

        static void AssertRefused(string cause, Func<object> action) =>
            Assert.Contains(cause, Assert.Throws<InvalidInputException>(action).Message, StringComparison.Ordinal);
    }
}
