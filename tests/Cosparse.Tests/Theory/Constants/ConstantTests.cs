using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Theory;
using MathNet.Numerics.LinearAlgebra;
using static Cosparse.Tests.Theory.Samples;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests.Theory;

public class ConstantTests
{
    [Theory]
    [InlineData(30, 20, false)]
    [InlineData(30, 20, true)]
    [InlineData(10, 20, false)]
    public void RankAndFrameBoundsAreThoseOfTheSingularValues(int rows, int columns, bool isComplex)
    {
        LinearOperator<double> source = Gaussian(1, rows, columns, isComplex);
        Vector<double> squares = source.ToOracle().Svd().S.PointwisePower(2);
        (Quantity lower, Quantity upper) = OperatorProperties.FrameBounds(source);
        AssertExact(Math.Min(rows, columns), OperatorProperties.Rank(source));
        AssertExact(rows < columns ? 0 : squares.Minimum(), lower);
        AssertExact(squares.Maximum(), upper);
    }

    [Fact]
    public void CoherenceIsTheLargestCosine()
    {
        LinearOperator<double> source = Gaussian(1, 30, 20);
        Oracle units = source.ToOracle().NormalizeRows(2);
        double largest = units.TransposeAndMultiply(units).StrictlyUpperTriangle().Enumerate().Max(Math.Abs);
        AssertExact(largest, OperatorProperties.Coherence(source));

        // The second row is i times the first.
        var turned = new NdArray<double>(new(2, 2), [1, 2, 0, 0, 0, 0, 1, 2], isComplex: true);
        AssertExact(1, OperatorProperties.Coherence(LinearOperator.Matrix<double>(turned)));
    }

    [Fact]
    public void ALargePictureIsEstimatedNearItsKnownValues()
    {
        LinearOperator<double> analysis = Differences(128, 128);
        (Quantity lower, Quantity upper) = OperatorProperties.FrameBounds(analysis);
        double truth = 8 * Math.Pow(Math.Sin(Math.PI * 127 / 256), 2);
        AssertExact(0, lower);
        Assert.InRange(truth, upper.Lower, upper.Upper);
        Assert.Equal(truth, upper.Value, 0.01);
        Assert.Equal("about 0.5 (proved: 0.5 to 1)", OperatorProperties.Coherence(analysis).ToString());
    }

    [Fact]
    public void GeneralPositionIsProvedRefutedOrLeftOpen()
    {
        Assert.True(OperatorProperties.IsInGeneralPosition(Gaussian(1, 9, 6)));
        Assert.True(OperatorProperties.IsInGeneralPosition(Differences(500)));
        Assert.False(OperatorProperties.IsInGeneralPosition(Gaussian(1, 8, 6).Rows([0, 1, 2, 3, 4, 5, 6, 0])));
        Assert.False(OperatorProperties.IsInGeneralPosition(Differences(20, 20)));
        Assert.Null(OperatorProperties.IsInGeneralPosition(Gaussian(1, 40, 20)));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(6)]
    public void TheIsometryConstantIsTheWorstDistortionOnAnySubspace(int cosparsity)
    {
        LinearOperator<double> measurement = 0.45 * Gaussian(1, 5, 6), analysis = Gaussian(2, 8, 6);
        Oracle matrix = measurement.ToOracle(), rows = analysis.ToOracle();
        Oracle change = matrix.TransposeThisAndMultiply(matrix) - CreateMatrix.DenseIdentity<double>(6);
        double worst = AllSets(8, cosparsity)
            .Select(set => rows.RowsOf(set).NullProjection())
            .Max(projection => (projection * change * projection).L2Norm());
        AssertExact(worst, new RecoveryConditions(measurement, analysis).IsometryConstant(cosparsity));
    }

    [Fact]
    public void ALargeIsometryConstantIsASeededEstimate()
    {
        var conditions = new RecoveryConditions(0.2 * Gaussian(1, 25, 40), Gaussian(2, 48, 40));
        Quantity constant = conditions.IsometryConstant(36);
        Assert.Equal(Certainty.Estimate, constant.Certainty);
        Assert.InRange(constant.Value, 0.5, constant.Upper);
        Assert.Equal(constant, conditions.IsometryConstant(36));
        Assert.NotEqual(constant, (conditions with { Seed = 1 }).IsometryConstant(36));
    }

    [Fact]
    public void TheIsometrySearchLooksBeyondRandomCosupports()
    {
        // Random rows this many leave only constants, which radial lines measure perfectly.
        LinearOperator<double> fourier = FourierSampling.Of<double>(SamplingMask.Radial(32, 4));
        Assert.InRange(new RecoveryConditions(fourier, Differences(32, 32)).IsometryConstant(1900).Value, 0.9, 1);
    }

    [Theory]
    [InlineData("plane", 1)]
    [InlineData("space", 1)]
    [InlineData("space", 2)]
    [InlineData("line", 2)]
    public void TheProjectionConstantIsTheSupremumThatARandomClimbApproaches(string name, int cosparsity)
    {
        LinearOperator<double> analysis = name switch
        {
            "plane" => Gaussian(1, 4, 2),
            "space" => Gaussian(2, 4, 3),
            _ => Differences(4),
        };
        Oracle rows = analysis.ToOracle();
        Dictionary<string, Oracle> projections = AllSets(rows.RowCount, cosparsity)
            .ToDictionary(set => string.Concat(set), set => rows.RowsOf(set).NullProjection());
        var random = new SeededRandom(3);
        double worst = Enumerable.Range(0, 40).Max(_ => Climb());

        Quantity constant = OperatorProperties.ProjectionConstant(analysis, cosparsity);
        Assert.Equal(Certainty.Exact, constant.Certainty);
        Assert.InRange(worst / constant.Value, 0.98, 1 + 1e-9);

        double Climb()
        {
            Vector<double> best = Step();
            double height = Ratio(best);
            for (double reach = 2; reach > 1e-4; reach *= 0.99)
            {
                Vector<double> next = (best + (reach * Step())).Normalize(2);
                (best, height) = Ratio(next) is var ratio && ratio > height ? (next, ratio) : (best, height);
            }

            return height;
        }

        Vector<double> Step() => CreateVector.Dense(random.Gaussian<double>(rows.ColumnCount));

        double Ratio(Vector<double> z)
        {
            Vector<double> sizes = (rows * z).PointwiseAbs();
            string picked = string.Concat(Enumerable.Range(0, sizes.Count).OrderBy(sizes.At).Take(cosparsity).Order());
            return Math.Pow(Distance(projections[picked]) / projections.Values.Min(Distance), 2);

            double Distance(Oracle projection) => (z - (projection * z)).L2Norm();
        }
    }

    [Fact]
    public void TheProjectionConstantAllowsForTheWorstTie()
    {
        // The four differences of [0 1; 1 2] tie. Joining 0, 1 and 2 costs 2, and joining 0, 1 and 1 costs 2/3.
        AssertExact(3, OperatorProperties.ProjectionConstant(Differences(2, 2), 2));
    }

    [Fact]
    public void ThresholdingIsOptimalForAnOrthogonalTransformAlone()
    {
        AssertExact(1, OperatorProperties.ProjectionConstant(Wavelets.Orthogonal<double>(new(64, 64), 4), 4000));
        Quantity differences = OperatorProperties.ProjectionConstant(Differences(100), 90);
        Assert.Equal(Certainty.Estimate, differences.Certainty);
        Assert.True(differences.Lower > 1);
    }

    [Fact]
    public void ThePursuitConditionIsThePapersExpression()
    {
        LinearOperator<double> measurement = Gaussian(1, 3, 4), analysis = Differences(4);
        double gain = Math.Pow(measurement.ToOracle().L2Norm(), 2);
        double constant =
            Enumerable.Range(1, 2).Max(rows => OperatorProperties.ProjectionConstant(analysis, rows).Value);
        AssertExact(
            (1 + constant) * (1 - (constant - ((constant - 1) * gain))),
            new RecoveryConditions(measurement, analysis).StablePursuit(2));

        LinearOperator<double> fourier = FourierSampling.Of<double>(SamplingMask.Radial(16, 4));
        AssertExact(0, new RecoveryConditions(fourier, Differences(16, 16)).StablePursuit(450));
    }
}
