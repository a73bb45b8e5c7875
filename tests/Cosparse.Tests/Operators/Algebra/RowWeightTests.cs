using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

/// <summary>An isotropic penalty must still take the length of each gradient after its rows are weighted.</summary>
public sealed class RowWeightTests
{
    private const int Rows = 31;
    private static readonly LinearOperator<double> Gradient = FiniteDifferences.Of<double>(new(4, 5));
    private static readonly NdArray<double> Weights = Gaussian(1, new(Rows)).Map(value => Math.Max(value + 1, 0));
    private static readonly LinearOperator<double> W = LinearOperator.Diagonal<double>(Weights);

    private static readonly Dictionary<string, Func<LinearOperator<double>>> Ways = new()
    {
        ["diagonal"] = () => W * Gradient,
        ["scaled"] = () => 4 * (0.5 * W * (0.5 * Gradient)),
        ["twice"] = () => Diagonal(Weights.Map(Math.Sqrt)) * Diagonal(Weights.Map(Math.Sqrt)) * Gradient,
        ["sparse"] = () => LinearOperator.Matrix<double>(new SparseArray(
            new(Rows, Rows), [.. Enumerable.Range(0, Rows)], [.. Enumerable.Range(0, Rows)], [.. Weights.Values]))
            * Gradient,
        ["imaginary"] = () => Diagonal(new(Weights.Shape, [.. new double[Rows], .. Weights.Values], true)) * Gradient,
        ["planes"] = () => W * Gradient.OnComplex(),
        ["stack"] = () => Diagonal(Vector([.. Weights.Times(0.25).Values, .. Weights.Times(0.75).Values]))
            * LinearOperator.Stack(Gradient, Gradient),
        ["after another"] = () => W * (Gradient * LinearOperator.Identity<double>(new(4, 5))),
        ["mask"] = () => LinearOperator.Mask<double>(Weights) * (W * Gradient),
        ["rows"] = () => (W * Gradient).Rows([.. Enumerable.Range(0, Rows).Where(row => Weights[row] > 0)]),
    };

    public static TheoryData<string> Names => [.. Ways.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ThePenaltyIsTheWeightedTotalVariation(string way)
    {
        NdArray<double> x = Gaussian(2, new(4, 5));
        double expected = Naive.Indices(x.Shape).Sum(i => double.Hypot(
            i[0] < 3 ? Weights[(5 * i[0]) + i[1]] * (x[i[0] + 1, i[1]] - x[i]) : 0,
            i[1] < 4 ? Weights[15 + (4 * i[0]) + i[1]] * (x[i[0], i[1] + 1] - x[i]) : 0));

        Assert.Equal(expected, Naive.IsotropicPenalty(Ways[way](), x), 1e-12);
    }

    [Fact]
    public void EqualWeightsGiveTheSolutionOfALargerWeight()
    {
        NdArray<double> noisy = Phantom.SheppLogan(40).PlusNoise(0.1);
        LinearOperator<double> plain = FiniteDifferences.Of<double>(noisy.Shape);
        LinearOperator<double> weighted = Diagonal(Naive.Tabulate(plain.Range.Shape, _ => 2)) * plain;

        AssertClose(Denoise(plain, 0.2), Denoise(weighted, 0.1), 1e-3);
        Assert.NotNull(weighted.Padded.Operator.Gram);
        Assert.True(weighted.Padded.Operator.TryConnect(new bool[2 * 1600], new(1600)));

        NdArray Denoise(LinearOperator<double> analysis, double weight) => new AnalysisL1 { Weight = weight }
            .Solve(new Problem<double>(LinearOperator.Identity<double>(noisy.Shape), analysis, noisy)).Estimate;
    }

    private static LinearOperator<double> Diagonal(NdArray<double> factors) => LinearOperator.Diagonal<double>(factors);
}
