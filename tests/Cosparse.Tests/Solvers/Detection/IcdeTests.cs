using Cosparse.Solvers;
using MathNet.Numerics.LinearAlgebra;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class IcdeTests
{
    [Fact]
    public void L2FormFollowsTheAlgorithmBoxAndLetsRowsReturn()
    {
        Case hard = Problems.Dense(3, d: 60, p: 80, m: 30, cosparsity: 35);
        var (m, omega) = (hard.Problem.Measurement.ToOracle(), hard.Problem.Analysis.ToOracle());
        var y = CreateVector.Dense(hard.Data.Values.ToArray());
        var nullSpace = CreateMatrix.DenseOfColumnVectors(m.Kernel());
        Vector<double> particular = m.PseudoInverse() * y, x = CreateVector.Dense<double>(60);
        int[] cosupport = [.. Enumerable.Range(0, 80)];
        int returned = 0;
        for (int step = 0; step < 6; step++)
        {
            Vector<double> size = (omega * (x + m.TransposeThisAndMultiply(y - (m * x)))).PointwiseAbs();
            double level = 0.8 * cosupport.Max(row => size[row]);
            int[] next = [.. Enumerable.Range(0, 80).Where(row => size[row] < level)];
            (returned, cosupport) = (returned + next.Except(cosupport).Count(), next);
            var kept = CreateMatrix.DenseOfRowVectors(cosupport.Select(omega.Row));
            x = particular - (nullSpace * (kept * nullSpace).QR().Solve(kept * particular));
        }

        Recovery<double> result =
            new IterativeCosupportDetection { Penalty = Penalty.L2, Beta = 0.8, MaxIterations = 6 }
            .Solve(hard.Problem with { Noise = 0 });

        Assert.True(returned > 0);
        Assert.Equal(cosupport, result.Cosupport);
        Assert.Equal(StopReason.IterationLimit, result.StopReason);
        AssertClose(Vector([.. x]), result.Estimate, 1e-10);
    }

    [Fact]
    public void TraceStartsAtThePapersTotalsAndEndsAtTheTruth()
    {
        // The sizes of the paper's demonstrations: ℓ1 leaves p − d + m = 80 non-zeros, and ℓ2 all 220.
        Case first = Problems.Dense(1, d: 200, p: 220, m: 60, cosparsity: 190),
            second = Problems.Dense(1, 200, 220, 80, 190);
        var solver = new IterativeCosupportDetection { Beta = 0.5, Truth = first.Truth };
        IReadOnlyList<TraceStep> l1 = solver.Solve(first.Problem).Trace;
        IReadOnlyList<TraceStep> l2 = (solver with { Penalty = Penalty.L2 }).Solve(second.Problem).Trace;

        Assert.Equal((80, 220), (l1[0].Total, l2[0].Total));
        Assert.All([l1, l2], trace =>
        {
            Assert.All(trace, step => Assert.Equal(30, step.Good + step.Missed));
            Assert.Equal((30, 0, 0), (trace[^1].Good, trace[^1].Bad, trace[^1].Missed));
            Assert.InRange(trace[^1].Error, 0, 1e-8);
        });
        Assert.Equal(
            RelativeError(
                first.Problem.Analysis.Apply(new AnalysisL1 { Weight = 0 }.Solve(first.Problem).Estimate),
                first.Problem.Analysis.Apply(first.Truth)),
            l1[0].Error,
            1e-6);
    }

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(2, 0.9)]
    [InlineData(3, 0.9)]
    public void L1FormStopsAtItsFirstExactEstimate(int seed, double beta)
    {
        Case hard = Problems.Dense(seed, d: 100, p: 110, m: 40, cosparsity: 92);
        Recovery<double> result =
            new IterativeCosupportDetection { Beta = beta, Truth = hard.Truth }.Solve(hard.Problem);

        Assert.Equal(StopReason.Exact, result.StopReason);
        Assert.Equal(result.Iterations - 1, result.Trace.ToList().FindIndex(step => step.Error < 1e-6));
    }

    [Fact]
    public void GapIsASpecialCaseOfTheFramework()
    {
        Problem<double> hard = Problems.Dense(3, d: 40, p: 60, m: 20, cosparsity: 22).Problem with { Noise = 0 };
        int calls = 0;
        void DropLargest(ReadOnlySpan<double> magnitudes, Span<bool> cosupport)
        {
            (double[] sizes, bool[] kept) = ([.. magnitudes], [.. cosupport]);

            // GAP starts with every row, so the first call, on Mᵀy, drops none.
            cosupport[Enumerable.Range(0, 60).Where(row => kept[row]).MaxBy(row => sizes[row])] = calls++ == 0;
        }

        Recovery<double> result =
            new IterativeCosupportDetection { Penalty = Penalty.L2, Detection = DropLargest }.Solve(hard);

        AssertClose(new GreedyAnalysisPursuit().Solve(hard).Estimate, result.Estimate, 1e-8);
    }

    [Fact]
    public void L1FormRecoversThePhantomWhereGapCannot() =>
        Assert.InRange(Problems.Radial(256, 12).ErrorOf(new IterativeCosupportDetection()), 0, 1e-6);
}
