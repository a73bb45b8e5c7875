using Cosparse.Operators;
using Cosparse.Theory;
using static Cosparse.Tests.Theory.Samples;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests.Theory;

public class UniquenessTests
{
    private static readonly Dictionary<string, LinearOperator<double>> Operators = new()
    {
        ["redundant"] = Gaussian(1, 7, 5),
        ["wide"] = Gaussian(2, 4, 7),
        ["line"] = Differences(7),
        ["grid"] = Differences(2, 3),
        ["opaque grid"] = Differences(2, 3).Opaque(),
        ["repeated rows"] = Gaussian(3, 4, 4).Rows([0, 0, 1, 1, 2, 3, 3]),
        ["two triangles"] = FiniteDifferences.OnGraph<double>(6, [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]),
    };

    public static TheoryData<string> Names => [.. Operators.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void SmallOperatorsAreCountedExactly(string name)
    {
        LinearOperator<double> analysis = Operators[name];
        Oracle rows = analysis.ToOracle();
        for (int cosparsity = 1; cosparsity <= rows.RowCount; cosparsity++)
        {
            Oracle[] spans = [.. AllSets(rows.RowCount, cosparsity).Select(set => rows.RowsOf(set).NullProjection())];
            int pair = spans.Max(first => spans.Max(second => RankOf(first.Stack(second))));
            AssertExact(spans.Max(RankOf), Uniqueness.KnownCosupport(analysis, cosparsity));
            AssertExact(pair, Uniqueness.UnknownCosupport(analysis, cosparsity));
            AssertExact(pair, Uniqueness.UnknownCosupport(analysis.OnComplex(), cosparsity));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheSharpCountIsJustEnoughRandomMeasurements(string name)
    {
        LinearOperator<double> analysis = Operators[name];
        int needed = (int)Uniqueness.UnknownCosupport(analysis, 3).Value;
        Assert.True(With(needed).IsUniqueAt(3));
        Assert.False(With(needed - 1).IsUniqueAt(3));

        RecoveryConditions With(int count) => new(Gaussian(9, count, analysis.Domain.Count), analysis);
    }

    [Fact]
    public void EnoughMeasurementsInTheWrongPlacesAreNotUnique()
    {
        LinearOperator<double> firstFour = LinearOperator.Mask<double>(Arrays.Vector(1, 1, 1, 1, 0, 0));
        var conditions = new RecoveryConditions(firstFour, Differences(6));
        AssertExact(3, Uniqueness.UnknownCosupport(Differences(6), 4));
        Assert.False(conditions.IsUniqueAt(4));
        Assert.True(conditions.IsUniqueOn([0, 2, 3, 4]));
        Assert.False(conditions.IsUniqueOn([0, 1, 2, 3]));
    }

    [Theory]
    [InlineData(9, 6, false)]
    [InlineData(7, 6, true)]
    [InlineData(5, 8, false)]
    public void TheFormulasForGeneralPositionAgreeWithASearch(int rows, int columns, bool isComplex)
    {
        LinearOperator<double> analysis = Gaussian(4, rows, columns, isComplex);
        for (int cosparsity = 0; cosparsity <= rows; cosparsity++)
        {
            (int known, int unknown) = Uniqueness.InGeneralPosition(rows, columns, cosparsity);
            AssertExact(known, Uniqueness.KnownCosupport(analysis, cosparsity));
            AssertExact(unknown, Uniqueness.UnknownCosupport(analysis, cosparsity));
        }
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(2, 6)]
    [InlineData(4, 3)]
    [InlineData(3, 4)]
    public void ThePictureFormulaAndItsBoundsAgreeWithABruteForceCount(int height, int width)
    {
        (int From, int To)[] edges =
        [
            .. Enumerable.Range(0, (height - 1) * width).Select(pixel => (pixel, pixel + width)),
            .. Enumerable.Range(0, height * width).Where(i => i % width > 0).Select(pixel => (pixel - 1, pixel)),
        ];
        for (int cosparsity = 0; cosparsity <= edges.Length; cosparsity++)
        {
            int most = AllSets(edges.Length, cosparsity).Max(Regions);
            AssertExact(most, Uniqueness.KnownCosupport(Differences(height, width), cosparsity));
            if (height == width)
            {
                Quantity bounds = Uniqueness.DifferenceBounds(height, cosparsity);
                Assert.InRange(most, bounds.Lower, bounds.Upper);
            }
        }

        int Regions(int[] set)
        {
            int[] labels = [.. Enumerable.Range(0, height * width)];
            Array.ForEach(set, edge => labels.AsSpan().Replace(labels[edges[edge].From], labels[edges[edge].To]));
            return labels.Distinct().Count();
        }
    }

    [Fact]
    public void ThePictureFormulaIsAttainedAndWithinItsBounds()
    {
        LinearOperator<double> analysis = Differences(12, 12);
        for (int cosparsity = 0; cosparsity <= analysis.Range.Count; cosparsity++)
        {
            IReadOnlyList<int> rows = CosparseModel.Cosupport(analysis, PaperExamples.WorstPicture(12, cosparsity));
            Quantity largest = Uniqueness.KnownCosupport(analysis, cosparsity);
            Quantity bounds = Uniqueness.DifferenceBounds(12, cosparsity);
            Assert.True(rows.Count >= cosparsity);
            AssertExact(CosparseModel.Dimension(analysis, rows).Value, largest);
            Assert.InRange(largest.Value, bounds.Lower, bounds.Upper);
        }
    }

    [Fact]
    public void LargeOperatorsAreEstimatedWithinProvedBounds()
    {
        Quantity frame = Uniqueness.UnknownCosupport(TightFrame.Random<double>(60, 50, seed: 1), 45);
        Assert.Equal((10, 10, 30, Certainty.Estimate), (frame.Value, frame.Lower, frame.Upper, frame.Certainty));

        Quantity grid = Uniqueness.KnownCosupport(Differences(10, 10).Opaque(), 140);
        Assert.Equal(Certainty.Estimate, grid.Certainty);
        Assert.InRange(Uniqueness.KnownCosupport(Differences(10, 10), 140).Value, grid.Lower, 1.3 * grid.Value);
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        Assert.Throws<InvalidInputException>(() => Uniqueness.KnownCosupport(Differences(4), 4));
        Assert.Throws<InvalidInputException>(() => Uniqueness.UnknownCosupport(Differences(4), -1));
        Assert.Throws<InvalidInputException>(() => Uniqueness.InGeneralPosition(3, 0, 1));
        Assert.Throws<InvalidInputException>(() => Uniqueness.DifferenceBounds(3, 13));
        Assert.Throws<OperationCanceledException>(
            () => Uniqueness.KnownCosupport(Operators["redundant"], 3, 0, new(canceled: true)));
    }
}
