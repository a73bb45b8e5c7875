using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Theory;
using static Cosparse.Tests.Theory.Samples;

namespace Cosparse.Tests.Theory;

public class PaperExampleTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    [InlineData(100)]
    [InlineData(180)]
    public void Figure1CountsAreBinomialCoefficients(int dimension)
    {
        (double synthesis, double analysis) = PaperExamples.Log2Subspaces(200, dimension);
        Assert.Equal(Log2Choices(dimension), synthesis, 1e-9);
        Assert.Equal(Log2Choices(200 - dimension), analysis, 1e-9);
        Assert.Equal(dimension < 100, analysis > synthesis);

        static double Log2Choices(int count) => BigInteger.Log(
            Enumerable.Range(1, count).Aggregate(BigInteger.One, (ways, i) => ways * (401 - i) / i), 2);
    }

    [Fact]
    public void Figure2HasThreeDimensions()
    {
        (LinearOperator<double> analysis, NdArray<double> signal) = PaperExamples.PiecewiseQuadratic();
        IReadOnlyList<int> cosupport = CosparseModel.Cosupport(analysis, signal, tolerance: 0);

        // The filters have 6, 16, 36 and 76 taps, and each meets the jump at one place fewer.
        Assert.Equal((512, 130), (analysis.Range.Count, analysis.Range.Count - cosupport.Count));
        AssertExact(3, CosparseModel.Dimension(analysis, cosupport));
    }

    [Fact]
    public void Figure3HasThePublishedDimensions()
    {
        LinearOperator<double> analysis = Differences(256, 256);
        IReadOnlyList<int> phantom = CosparseModel.Cosupport(analysis, Phantom.SheppLogan(256));
        IReadOnlyList<int> worst = CosparseModel.Cosupport(analysis, PaperExamples.WorstPicture(256, 128014));
        Assert.Equal(128014, phantom.Count);
        Assert.InRange(worst.Count, 128014, 128015);

        // The paper's 14 counts the regions, and overlooks two pixels that differ from all four neighbours.
        Assert.Equal((14, 2), PaperExamples.Regions(Phantom.SheppLogan(256)));
        AssertExact(16, CosparseModel.Dimension(analysis, phantom));
        AssertExact(1276, CosparseModel.Dimension(analysis, worst));
        AssertExact(1276, Uniqueness.KnownCosupport(analysis, 128014));
        Assert.Equal(2551, Uniqueness.UnknownCosupport(analysis, 128014).Upper);
    }

    [Fact]
    public void TheUniquenessCountsFollowThePapersFormulas()
    {
        // The paper prints 1270 and 1524 for these bounds, and 6126 for the last count.
        Quantity bounds = Uniqueness.DifferenceBounds(256, 128014);
        Assert.Equal((1275, 1529), (Math.Round(bounds.Lower), bounds.Upper));
        Assert.Equal((2551, 3058), PaperExamples.UniquenessCounts(256, 128014));
        int cosparsity = CosparseModel.Cosparsity(Differences(512, 512), Phantom.SheppLogan(512));
        Assert.Equal(6128, PaperExamples.UniquenessCounts(512, cosparsity).Sufficient);
    }

    [Fact]
    public void TheRaisedQuadrantMeetsTheExactRecoveryCondition()
    {
        Quantity[] sides =
        [
            .. Enumerable.Range(0, 3)
                .Select(PaperExamples.RaisedQuadrant)
                .Select(example => example.Conditions.ExactRecovery(example.Cosupport)),
        ];

        // The paper's 0.726 is the largest of its hundred draws, which about one draw in fifty exceeds.
        Assert.All(sides, side => Assert.Equal((Certainty.Exact, true), (side.Certainty, side.IsBelow(0.75))));
        Assert.InRange(sides.Average(side => side.Value), 0.55, 0.726);
    }
}
