using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Theory;
using MathNet.Numerics.LinearAlgebra;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests.Theory;

/// <summary>Small operators, and plain dense algebra to hold the theory against.</summary>
internal static class Samples
{
    public static LinearOperator<double> Gaussian(int seed, int rows, int columns, bool isComplex = false) =>
        LinearOperator.Matrix<double>(Arrays.Gaussian(seed, new(rows, columns), isComplex));

    public static LinearOperator<double> Differences(params int[] sizes) => FiniteDifferences.Of<double>(new(sizes));

    public static void AssertExact(double expected, Quantity actual, double tolerance = 1e-9)
    {
        Assert.Equal(Certainty.Exact, actual.Certainty);
        Assert.Equal(expected, actual.Value, tolerance);
    }

    public static int RankOf(Oracle matrix) => matrix.Svd(computeVectors: false).S.Count(value => value > 1e-9);

    public static Oracle RowsOf(this Oracle matrix, IEnumerable<int> rows) =>
        CreateMatrix.DenseOfRowVectors(rows.Select(matrix.Row));

    /// <summary>I − A⁺A.</summary>
    public static Oracle NullProjection(this Oracle matrix)
    {
        Oracle seen = matrix.Svd().VT.RowsOf(Enumerable.Range(0, RankOf(matrix)));
        return CreateMatrix.DenseIdentity<double>(matrix.ColumnCount) - seen.TransposeThisAndMultiply(seen);
    }

    /// <summary>Every set of so many of the numbers below a total, from the bits of a counter.</summary>
    public static IEnumerable<int[]> AllSets(int total, int count) =>
        Enumerable.Range(0, 1 << total)
            .Where(bits => int.PopCount(bits) == count)
            .Select(bits => Enumerable.Range(0, total).Where(row => ((bits >> row) & 1) == 1).ToArray());

    /// <summary>A random signal of a subspace. Its seed is turned so that it is no row of a Gaussian matrix.</summary>
    public static NdArray<double> Projected(this Oracle projection, int seed) => Arrays.Vector(
        [.. projection * CreateVector.Dense(new SeededRandom(~seed).Gaussian<double>(projection.ColumnCount))]);
}
