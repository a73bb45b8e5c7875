using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using MathNet.Numerics.LinearAlgebra;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class ThresholdingTests
{
    [Fact]
    public void AspWandersOnAfterItsResidualStopsFalling()
    {
        var asp = new AnalysisSubspacePursuit { Cosparsity = 60, Breadth = 1 };
        int exact = Enumerable.Range(0, 12).Count(
            seed => Problems.Dense(seed, d: 100, p: 120, m: 80, cosparsity: 60).ErrorOf(asp) < 1e-6);

        Assert.InRange(exact, 9, 12);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    [InlineData(true, 2)]
    public void WithTheIdentityTheIteratesAreThoseOfCoSaMPAndSubspacePursuit(bool isSubspacePursuit, int seed)
    {
        const int Length = 120, Sparsity = 13;
        var m = Gaussian(seed, new(48, Length)).ToOracle();
        var y = CreateVector.Dense(Gaussian(seed + 10, new(48)).Values.ToArray());
        var problem = new Problem<double>(
            LinearOperator.Matrix<double>(m.ToNdArray()), LinearOperator.Identity<double>(new(Length)), Vector([.. y]));
        var spy = new Spy();
        MergingPursuit solver = isSubspacePursuit
            ? new AnalysisSubspacePursuit { Cosparsity = Length - Sparsity, Breadth = 1 }
            : new AnalysisCoSaMP { Cosparsity = Length - Sparsity, Breadth = 2 };

        Recovery<double> result = (solver with { Selection = spy, MaxIterations = 3 }).Solve(problem);

        int[] support = [];
        List<Vector<double>> iterates = [CreateVector.Dense<double>(Length)];
        for (int step = 0; step < 3; step++)
        {
            Vector<double> proxy = m.TransposeThisAndMultiply(y - (m * iterates[^1]));
            Vector<double> temporary =
                FitOn([.. support.Union(Largest(proxy, (isSubspacePursuit ? 1 : 2) * Sparsity))]);
            support = Largest(temporary, Sparsity);
            iterates.Add(
                isSubspacePursuit ? FitOn(support) : temporary.MapIndexed((i, v) => support.Contains(i) ? v : 0));

            // The solver's unit is its own, so directions are compared. Each proxy holds the iterate before it.
            AssertClose(Vector([.. proxy.Normalize(2)]), spy.Directions[2 * step], 1e-9);
            AssertClose(Vector([.. temporary.Normalize(2)]), spy.Directions[(2 * step) + 1], 1e-9);
        }

        AssertClose(Vector([.. iterates.MinBy(x => (y - (m * x)).L2Norm())]), result.Estimate, 1e-9);

        static int[] Largest(Vector<double> values, int count) =>
            [.. Enumerable.Range(0, Length).OrderByDescending(i => Math.Abs(values[i])).Take(count)];

        Vector<double> FitOn(int[] columns) => CreateVector.DenseOfIndexed(
            Length, columns.Zip(CreateMatrix.DenseOfColumnVectors(columns.Select(m.Column)).QR().Solve(y)));
    }

    [Theory]
    [InlineData(true, 12)]
    [InlineData(false, 15)]
    public void RelaxedFormsRecoverThePhantomFromThePapersLines(bool isSubspacePursuit, int lines)
    {
        Case phantom = Problems.Radial(256, lines);
        MergingPursuit solver = isSubspacePursuit
            ? new AnalysisSubspacePursuit { Cosparsity = 128_014 }
            : new AnalysisCoSaMP { Cosparsity = 128_014 };

        Recovery<double> result = (solver with { IsRelaxed = true }).Solve(phantom.Problem with { Bounds = new(0, 1) });

        AssertClose(phantom.Truth, result.Estimate, 1e-6);
        Assert.Equal(isSubspacePursuit ? "rasp" : "racosamp", result.Solver);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OptimalSelectionFindsTheNearestSubspace(bool isComplex)
    {
        LinearOperator<double> differences = FiniteDifferences.Of<double>(new(11));
        for (int jumps = 0; jumps <= 10; jumps++)
        {
            NdArray<double> z = Gaussian(jumps, new(11), isComplex).Map(value => value + 1e6);
            NdArray<double> steps = differences.Apply(z);
            double[] magnitudes =
                [.. Enumerable.Range(0, 10).Select(
                    i => double.Hypot(steps.Real[i], isComplex ? steps.Imaginary[i] : 0))];
            bool[] kept = new bool[10];

            CosupportSelection.OptimalForSeries.Choose(z.Values, magnitudes, 10 - jumps, kept);

            int best = Enumerable.Range(0, 1 << 10).Where(set => int.PopCount(set) == jumps).MinBy(Distance);
            Assert.Equal(Enumerable.Range(0, 10).Select(row => ((best >> row) & 1) == 0), kept);

            double Distance(int set) => Enumerable.Range(0, z.Values.Length)
                .GroupBy(i => (i / 11, int.PopCount(set & ((1 << (i % 11)) - 1))), i => z.Values[i])
                .Sum(segment => segment.Sum(value => Math.Pow(value - segment.Average(), 2)));
        }
    }

    [Fact]
    public void OptimalSelectionRecoversWhereThresholdingStalls()
    {
        Case series = Problems.Easy["real matrix, complex signal"]();
        var solver = new AnalysisIterativeHardThresholding { Cosparsity = series.Cosparsity };

        Assert.InRange(series.ErrorOf(solver with { Selection = CosupportSelection.OptimalForSeries }), 0, 1e-9);
        Assert.Throws<InvalidInputException>(() =>
            Problems.Easy["dense"]().ErrorOf(solver with { Selection = CosupportSelection.OptimalForSeries }));
    }

    [Theory]
    [InlineData(67, "at most 66")]
    [InlineData(60, "from 16 to 59")]
    public void AnImpossibleCosparsityIsRefusedWithWhatWouldDo(int cosparsity, string advice) => Assert.Contains(
        advice,
        Assert.Throws<InvalidInputException>(() =>
            Problems.Easy["dense"]().ErrorOf(new AnalysisSubspacePursuit { Cosparsity = cosparsity })).Message,
        StringComparison.Ordinal);

    [Fact]
    public void DependentRowsAllowACosparsityAboveTheSignalsLength()
    {
        NdArray<double> truth = Problems.Blocks(new(8, 8));
        NdArray<double> matrix = FiniteDifferences.Of<double>(truth.Shape).ToOracle().ToNdArray();
        var blocks = Case.Of(
            LinearOperator.Matrix<double>(Gaussian(1, new(56, 64))), LinearOperator.Matrix<double>(matrix), truth);

        Assert.True(blocks.Cosparsity > 64);
        Assert.InRange(blocks.ErrorOf(new AnalysisSubspacePursuit { Cosparsity = blocks.Cosparsity }), 0, 1e-9);
    }

    [Fact]
    public void ACosparsityThatFitsAnyDataGetsAWarning()
    {
        Recovery<double> result = new AnalysisCoSaMP { Cosparsity = 10 }.Solve(Problems.Easy["dense"]().Problem);
        Assert.Contains("at least 16", Assert.Single(result.Warnings), StringComparison.Ordinal);
        Assert.NotEqual(StopReason.Exact, result.StopReason);
    }

    private sealed class Spy : CosupportSelection
    {
        public List<NdArray<double>> Directions { get; } = [];

        public override void Choose(
            ReadOnlySpan<double> signal, ReadOnlySpan<double> magnitudes, int cosparsity, Span<bool> cosupport)
        {
            Directions.Add(Vector([.. signal]).Times(1 / Vectors<double>.Norm(signal)));
            Thresholding.Choose(signal, magnitudes, cosparsity, cosupport);
        }
    }
}
