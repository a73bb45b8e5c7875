using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using Cosparse.Theory;
using MathNet.Numerics.LinearAlgebra;
using static Cosparse.Tests.Theory.Samples;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests.Theory;

public class RecoveryConditionTests
{
    private static readonly AnalysisL1 L1 = new() { Weight = 0, IsIsotropic = false };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WhereTheExactRecoveryConditionHoldsBothSolversRecover(bool isComplex)
    {
        int held = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            LinearOperator<double> measurement = Gaussian(seed, 14 + (seed % 6), 20, isComplex);
            LinearOperator<double> analysis = seed % 2 == 0 ? Gaussian(100 + seed, 21, 20, isComplex) : Differences(20);
            (NdArray<double> x, IReadOnlyList<int> cosupport) =
                CosparseModel.Draw(isComplex ? analysis.OnComplex() : analysis, 17 + (seed % 3), seed);
            if (new RecoveryConditions(measurement, analysis).SelectionFactor(cosupport) is double factor)
            {
                held++;
                var problem = new Problem<double>(measurement, analysis, measurement.Apply(x));
                Recovery<double> gap = new GreedyAnalysisPursuit { SelectionFactor = factor }.Solve(problem);
                Arrays.AssertClose(x, gap.Estimate, 1e-8);
                Assert.InRange(gap.Iterations, 0, analysis.Range.Count - cosupport.Count);
                Arrays.AssertClose(x, L1.Solve(problem).Estimate, 1e-6);
            }
        }

        Assert.InRange(held, 8, 29);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void TheSidesAreThoseOfThePapersMatrix(int seed)
    {
        LinearOperator<double> measurement = Gaussian(seed, 8, 12), analysis = Gaussian(50 + seed, 16, 12);
        (NdArray<double> x, IReadOnlyList<int> cosupport) = CosparseModel.Draw(analysis, 10, seed);
        Oracle basis = measurement.ToOracle().Svd().VT.RowsOf(Enumerable.Range(8, 4)), rows = analysis.ToOracle();
        Oracle inside = rows.RowsOf(cosupport), outside = rows.RowsOf(Enumerable.Range(0, 16).Except(cosupport));
        Oracle matrix = basis.TransposeAndMultiply(inside).PseudoInverse() * basis.TransposeAndMultiply(outside);
        Vector<double> signal = CreateVector.DenseOfArray(x.Values.ToArray());
        Vector<double> first = signal - (rows.TransposeAndMultiply(basis).PseudoInverse() * rows * signal * basis);

        var conditions = new RecoveryConditions(measurement, analysis);
        SolverComparison comparison = conditions.CompareSolvers(x);
        AssertExact(matrix.InfinityNorm(), conditions.ExactRecovery(cosupport));
        AssertExact(SignalsOf(analysis, cosupport, 2000).Max(Side), conditions.SignAware(cosupport));
        AssertExact(Side(x), comparison.L1);
        AssertExact((inside * first).InfinityNorm() / (outside * first).InfinityNorm(), comparison.Gap);
        AssertExact(matrix.RowNorms(2).Maximum(), comparison.RandomSigns);

        double Side(NdArray<double> each) =>
            (matrix * (outside * CreateVector.DenseOfArray(each.Values.ToArray())).PointwiseSign()).InfinityNorm();
    }

    [Fact]
    public void TheNullSpaceConditionHoldsJustWhenL1RecoversEverySignPattern()
    {
        int held = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            LinearOperator<double> measurement = Gaussian(seed, 6 + (seed % 3), 9);
            LinearOperator<double> analysis = seed % 4 == 0 ? Differences(3, 3) : Gaussian(70 + seed, 11, 9);
            IReadOnlyList<int> cosupport = CosparseModel.Draw(analysis, 6 + (seed % 2), seed).Cosupport;
            var conditions = new RecoveryConditions(measurement, analysis);
            Quantity side = conditions.NullSpace(cosupport);
            NdArray<double>[] patterns = [.. SignalsOf(analysis, cosupport, 3000).DistinctBy(PatternOf)];

            AssertExact(patterns.Max(x => conditions.NullSpaceAt(x).Value), side, 1e-5);
            Assert.Equal(patterns.All(x => Recovers(measurement, analysis, x)), side.IsBelow(1));
            double signAware = conditions.SignAware(cosupport).Value;
            Assert.InRange(signAware, side.Value - 1e-9, conditions.ExactRecovery(cosupport).Value + 1e-9);
            held += side.Value < 1 ? 1 : 0;

            string PatternOf(NdArray<double> x) =>
                string.Concat(analysis.Apply(x).Values.ToArray().Select(value => Math.Sign(Math.Round(value, 10))));
        }

        Assert.InRange(held, 8, 32);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheNullSpaceConditionAtASignalForetellsL1(bool isComplex)
    {
        int held = 0;
        for (int seed = 0; seed < 16; seed++)
        {
            LinearOperator<double> measurement = Gaussian(seed, 10 + seed, 30, isComplex);
            LinearOperator<double> analysis = Gaussian(30 + seed, 36, 30, isComplex);
            NdArray<double> x = CosparseModel.Draw(analysis, 27, seed).Signal;
            Quantity side = new RecoveryConditions(measurement, analysis).NullSpaceAt(x);
            Assert.Equal(Certainty.Exact, side.Certainty);
            Assert.Equal(Recovers(measurement, analysis, x), side.IsBelow(1));
            held += side.Value < 1 ? 1 : 0;
        }

        Assert.InRange(held, 3, 13);
    }

    [Fact]
    public void ThePhasesOfComplexSignsAreSampledUnlessOneDimensionIsLeft()
    {
        LinearOperator<double> analysis = Gaussian(1, 12, 8, isComplex: true);
        var conditions = new RecoveryConditions(Gaussian(2, 6, 8, isComplex: true), analysis);
        (NdArray<double> x, IReadOnlyList<int> line) = CosparseModel.Draw(analysis, 7);
        AssertExact(conditions.CompareSolvers(x).L1.Value, conditions.SignAware(line));

        int[] plane = [.. line.Skip(1)];
        Quantity sampled = conditions.SignAware(plane);
        Assert.Equal((Certainty.Estimate, conditions.ExactRecovery(plane).Value), (sampled.Certainty, sampled.Upper));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void MatrixFreeSolvesAgreeWithDenseOnes(bool isReal)
    {
        LinearOperator<double> measurement = FourierSampling.Of<double>(SamplingMask.Radial(12, 5));
        var pair =
            new OperatorPair(SignalSpace.Match(measurement, Differences(12, 12), isReal, false), new(0, default));
        double[] target = pair.Inquiry.Gaussian(pair.Analysis.Domain.Length);
        Arrays.AssertClose(Solve(new DenseNullSpaceSystem(pair)), Solve(new IterativeNullSpaceSystem(pair)), 1e-7);

        NdArray<double> Solve(NullSpaceSystem system) =>
            Arrays.Vector(system.Prepare((values, same) => values.CopyTo(same))!(target)!);
    }

    [Theory]
    [InlineData(6, false)]
    [InlineData(30, true)]
    public void ALargePictureIsDecidedWithoutMatrices(int lines, bool isRecovered)
    {
        NdArray<double> x = Phantom.SheppLogan(64);
        LinearOperator<double> measurement = FourierSampling.Of<double>(SamplingMask.Radial(64, lines)).OnReal();
        Assert.Equal(isRecovered, new RecoveryConditions(measurement, Differences(64, 64)).NullSpaceAt(x).IsBelow(1));
        Assert.Equal(isRecovered, Recovers(measurement, Differences(64, 64), x));
    }

    [Fact]
    public void NothingHoldsWhereBothOperatorsLoseASignal()
    {
        var conditions = new RecoveryConditions(Gaussian(1, 4, 5) * Differences(6), Differences(6));
        int[] all = [0, 1, 2, 3, 4];
        Assert.False(conditions.IsUniqueOn(all));
        Assert.Null(conditions.SelectionFactor(all));
        Assert.All(
            [conditions.ExactRecovery(all), conditions.SignAware(all), conditions.NullSpace(all)],
            side => Assert.False(side.IsBelow(1)));
    }

    [Fact]
    public void ATieIsNotRecovery()
    {
        // Any monotonic bridge between the two samples has the same total variation.
        var conditions = new RecoveryConditions(LinearOperator.Mask<double>(Arrays.Vector(1, 0, 0, 1)), Differences(4));
        Quantity side = conditions.NullSpaceAt(Arrays.Vector(0, 0, 1, 1));
        AssertExact(1, side, 1e-6);
        Assert.False(side.IsBelow(1));
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        var conditions = new RecoveryConditions(Gaussian(1, 3, 4), Differences(4));
        Assert.Throws<InvalidInputException>(() => new RecoveryConditions(Gaussian(1, 3, 5), Differences(4)));
        Assert.Throws<InvalidInputException>(() => conditions.ExactRecovery([3]));
        Assert.Throws<InvalidInputException>(() => conditions.NullSpaceAt(Arrays.Vector(1, 2)));
        Assert.Throws<InvalidInputException>(() => conditions.IsometryConstant(4));
        Assert.Throws<OperationCanceledException>(() => conditions.NullSpace([0, 1], new(canceled: true)));
    }

    private static bool Recovers(LinearOperator<double> measurement, LinearOperator<double> analysis, NdArray x)
    {
        var problem = new Problem<double>(measurement, analysis, measurement.Apply(x));
        return Arrays.RelativeError(L1.Solve(problem).Estimate, x) < 1e-5;
    }

    private static IEnumerable<NdArray<double>> SignalsOf(
        LinearOperator<double> analysis, IEnumerable<int> cosupport, int count) =>
        Enumerable.Range(0, count).Select(analysis.ToOracle().RowsOf(cosupport).NullProjection().Projected);
}
