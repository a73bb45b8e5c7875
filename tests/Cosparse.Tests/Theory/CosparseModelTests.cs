using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Theory;
using static Cosparse.Tests.Theory.Samples;

namespace Cosparse.Tests.Theory;

public class CosparseModelTests
{
    private static readonly Dictionary<string, LinearOperator<double>> Operators = new()
    {
        ["dense"] = Gaussian(1, 30, 20),
        ["complex"] = Gaussian(2, 30, 20, isComplex: true),
        ["complex rows"] = Gaussian(2, 12, 30, isComplex: true).OnReal(),
        ["grid"] = Differences(4, 5),
        ["complex grid"] = Differences(4, 5).OnComplex(),
        ["opaque grid"] = Differences(4, 5).Opaque(),
        ["graph"] = FiniteDifferences.OnGraph<double>(9, [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (6, 7)]),
        ["orthogonal"] = 3 * LinearOperator.Identity<double>(new(4, 5)).OnComplex(),
        ["fourier"] = FourierSampling.Of<double>(SamplingMask.Radial(6, 2)).OnReal(),
    };

    public static TheoryData<string> Names => [.. Operators.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void DimensionIsTheNullityOfTheRows(string name)
    {
        LinearOperator<double> analysis = Operators[name];
        Assert.Equal(analysis.Domain.Count, CosparseModel.Dimension(analysis, []).Value);
        for (int count = 1; count <= analysis.Range.Count; count++)
        {
            int[] rows = new SeededRandom(count).Permutation(analysis.Range.Count)[..count];
            double nullity = analysis.Domain.Length - RankOf(analysis.Rows(rows).ToOracle());
            Quantity dimension = CosparseModel.Dimension(analysis, rows);
            Assert.Equal((nullity / analysis.Domain.Planes, Certainty.Exact), (dimension.Value, dimension.Certainty));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ADrawnSignalIsZeroOnItsCosupportAlone(string name)
    {
        LinearOperator<double> analysis = Operators[name];
        foreach (int cosparsity in (int[])[0, 1, analysis.Range.Count / 2])
        {
            (NdArray<double> signal, IReadOnlyList<int> cosupport) = CosparseModel.Draw(analysis, cosparsity, seed: 3);
            double[] magnitudes = analysis.Range.Magnitudes(analysis.Apply(signal).Values);
            Assert.InRange(cosupport.Count, cosparsity, analysis.Range.Count);
            Assert.Equal(Enumerable.Range(0, magnitudes.Length).Where(row => magnitudes[row] < 1e-12), cosupport);
            Assert.Equal(cosupport, CosparseModel.Cosupport(analysis, signal));
            Assert.Equal(signal.Values, CosparseModel.Draw(analysis, cosparsity, seed: 3).Signal.Values);
            Assert.NotEqual(signal.Values.ToArray(), CosparseModel.Draw(analysis, cosparsity).Signal.Values.ToArray());
        }
    }

    [Theory]
    [InlineData(20, "at most 19 would do")]
    [InlineData(31, "from 0 to 30 would do")]
    [InlineData(-1, "from 0 to 30 would do")]
    public void AnImpossibleCosparsityIsRefusedWithWhatWouldDo(int cosparsity, string advice) => Assert.Contains(
        advice, Assert.Throws<InvalidInputException>(() => CosparseModel.Draw(Operators["dense"], cosparsity)).Message);

    [Fact]
    public void ALargeOpaqueOperatorIsDrawnFromAndEstimated()
    {
        LinearOperator<double> grid = Differences(80, 80);
        CosparseSignal drawn = CosparseModel.Draw(grid.Opaque(), 4000);
        Arrays.AssertClose(CosparseModel.Draw(grid, 4000).Signal, drawn.Signal, 1e-9);

        double truth = CosparseModel.Dimension(grid, drawn.Cosupport).Value;
        Quantity estimate = CosparseModel.Dimension(grid.Opaque(), drawn.Cosupport);
        Assert.Equal(Certainty.Estimate, estimate.Certainty);
        Assert.InRange(truth, estimate.Lower, estimate.Upper);
        Assert.InRange(estimate.Value / truth, 0.95, 1.05);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void TheToleranceIsAShareOfTheLargestCoefficient(double scale)
    {
        NdArray<double> signal = Arrays.Vector(0, 0, 1, 1.001, 1.001 + 1e-9).Times(scale);
        Assert.Equal([0, 3], CosparseModel.Cosupport(Differences(5), signal));
        Assert.Equal(3, CosparseModel.Cosparsity(Differences(5), signal, tolerance: 0.01));
        Assert.Equal(1, CosparseModel.Cosparsity(Differences(5), signal, tolerance: 0));
    }

    [Fact]
    public void RoundingInAConstantIsNoEdge() =>
        Assert.Equal(2, CosparseModel.Cosparsity(Differences(3), Arrays.Vector(0.3, 0.1 + 0.2, 0.3)));

    [Fact]
    public void BadArgumentsAreRefused()
    {
        LinearOperator<double> analysis = Differences(3);
        Assert.Throws<InvalidInputException>(() => CosparseModel.Cosupport(analysis, Arrays.Vector(1, 2)));
        Assert.Throws<InvalidInputException>(() => CosparseModel.Cosupport(analysis, Arrays.Vector(1, 2, double.NaN)));
        Assert.Throws<InvalidInputException>(() => CosparseModel.Cosupport(analysis, Arrays.Vector(1, 2, 3), -1));
        Assert.Throws<InvalidInputException>(() => CosparseModel.Dimension(analysis, [2]));
        Assert.Throws<OperationCanceledException>(() => CosparseModel.Draw(analysis, 1, 0, new(canceled: true)));
    }
}
