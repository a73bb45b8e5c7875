using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using MathNet.Numerics.LinearAlgebra;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class GapTests
{
    [Theory]
    [InlineData(256, 12, false, 3032, 128_014)]
    [InlineData(256, 15, true, 3782, 128_014)]
    [InlineData(512, 14, false, 7111, 518_160)]
    public void RecoversThePapersPhantom(int size, int lines, bool symmetric, int samples, int cosparsity)
    {
        Case phantom = Problems.Radial(size, lines, symmetric);
        Recovery<double> result = new GreedyAnalysisPursuit().Solve(phantom.Problem);

        Assert.Equal(samples, phantom.Data.Shape.Count);
        AssertClose(phantom.Truth, result.Estimate, 1e-6);
        Assert.Equal(cosparsity, result.Cosupport.Count);
    }

    [Theory]
    [InlineData(0.9, true)]
    [InlineData(0.1, false)]
    public void JumpsThatDwindleToNothingAreNotCalledExact(double ratio, bool isExact)
    {
        // At the lower ratio, a third of the jumps lie just above what counts as zero.
        double level = 0;
        NdArray<double> truth = Vector([.. Enumerable.Range(0, 3600).Select(i => level += i % 20 != 10 ? 0
            : Math.Pow(-1, i / 20) * (i < 200 ? 1 : 3 * Math.Pow(ratio, Math.Min(6, 2 + (i / 600)))))]);
        Case series = Case.Of(
            LinearOperator.Identity<double>(truth.Shape), FiniteDifferences.Of<double>(truth.Shape), truth);

        Recovery<double> result = new GreedyAnalysisPursuit().Solve(series.Problem with { Noise = 0 });

        Assert.Equal(isExact, result.StopReason == StopReason.Exact);
    }

    [Theory]
    [InlineData(1.0, null)]
    [InlineData(0.7, null)]
    [InlineData(null, 3)]
    [InlineData(0.7, 3)]
    public void FollowsTheAlgorithmBoxStepByStep(double? factor, int? rows)
    {
        // Too hard to solve, so that the run ends at the cosparsity and every choice shows in the result.
        Case hard = Problems.Dense(3, d: 40, p: 60, m: 20, cosparsity: 22);
        var (m, omega) = (hard.Problem.Measurement.ToOracle(), hard.Problem.Analysis.ToOracle());
        var nullSpace = CreateMatrix.DenseOfColumnVectors(m.Kernel());
        Vector<double> particular = m.PseudoInverse() * CreateVector.Dense(hard.Data.Values.ToArray()), x;
        List<int> cosupport = [.. Enumerable.Range(0, 60)];
        for (; ; )
        {
            var kept = CreateMatrix.DenseOfRowVectors(cosupport.Select(omega.Row));
            x = particular - (nullSpace * (kept * nullSpace).QR().Solve(kept * particular));
            if (cosupport.Count == 35)
            {
                break;
            }

            Vector<double> size = (omega * x).PointwiseAbs();
            double level = (factor ?? 0) * cosupport.Max(row => size[row]);
            cosupport = [.. cosupport.Except(
                cosupport.Where(row => size[row] >= level).OrderByDescending(row => size[row])
                    .Take(Math.Min(rows ?? 60, cosupport.Count - 35)))];
        }

        Recovery<double> result = new GreedyAnalysisPursuit
        {
            SelectionFactor = factor,
            RowsPerStep = rows,
            Cosparsity = 35,
        }.Solve(hard.Problem);

        Assert.Equal(StopReason.CosparsityReached, result.StopReason);
        Assert.Equal(cosupport, result.Cosupport);
        AssertClose(Vector([.. x]), result.Estimate, 1e-10);
    }

    [Fact]
    public void GivesUpAndSaysSoWhenAnyDataWouldFit()
    {
        Case hard = Problems.Dense(3, d: 40, p: 60, m: 20, cosparsity: 22);
        Recovery<double> result = new GreedyAnalysisPursuit().Solve(hard.Problem with { Noise = 0 });

        Assert.Equal(
            (StopReason.CosupportExhausted, false, 60 - 40 + 20),
            (result.StopReason, result.Converged, result.Iterations));
        Assert.StartsWith("Not converged", Assert.Single(result.Warnings), StringComparison.Ordinal);
        Assert.NotEmpty(new GreedyAnalysisPursuit().Solve(hard.Problem).Warnings);
    }

    [Fact]
    public void StopsOnceTheEstimateIsStatic()
    {
        // Ω is square, so that every number of rows on the way is a cosparsity that some signal has.
        Problem<double> hard = Problems.Dense(3, d: 60, p: 60, m: 40, cosparsity: 22).Problem with { Noise = 0 };
        Recovery<double> result = new GreedyAnalysisPursuit { StaticTolerance = 0.1 }.Solve(hard);
        Recovery<double> before = new GreedyAnalysisPursuit { Cosparsity = 61 - result.Iterations }.Solve(hard);

        Assert.Equal(StopReason.Converged, result.StopReason);
        Assert.InRange(result.Iterations, 2, 39);
        AssertClose(before.Estimate, result.Estimate, 0.1);
    }

    [Fact]
    public void RecoversWhereL1Cannot()
    {
        Case[] cases =
            [.. Enumerable.Range(0, 10).Select(seed => Problems.Dense(seed, d: 200, p: 240, m: 100, cosparsity: 180))];
        Assert.All(cases, dense => Assert.InRange(dense.ErrorOf(new GreedyAnalysisPursuit()), 0, 1e-9));
        Assert.InRange(cases.Count(dense => dense.ErrorOf(new AnalysisL1 { Weight = 0 }) < 1e-6), 0, 4);
    }

    [Theory]
    [InlineData("dense")]
    [InlineData("Fourier, complex")]
    [InlineData("opaque M")]
    public void NoiseTolerantFormMeetsItsBoundAndBeatsAnExactFit(string name)
    {
        Case easy = Problems.Easy[name]();
        double noise = 0.02 * Vectors<double>.Norm(easy.Data.Values) / Math.Sqrt(easy.Data.Values.Length);
        Problem<double> noisy = easy.With(easy.Data.PlusNoise(noise));

        Recovery<double> result = new GreedyAnalysisPursuit().Solve(noisy with { Noise = noise });
        Recovery<double> exactFit = new GreedyAnalysisPursuit().Solve(noisy with { Noise = 0 });

        Assert.True(result.Converged);
        Assert.InRange(result.Residual, 0, noise * Math.Sqrt(easy.Data.Values.Length));
        AssertClose(easy.Truth, result.Estimate, 0.7 * RelativeError(exactFit.Estimate, easy.Truth));
    }

    [Fact]
    public void RefusesImpossibleSettings()
    {
        Assert.Throws<InvalidInputException>(() => new GreedyAnalysisPursuit { SelectionFactor = 1.5 });
        Assert.Throws<InvalidInputException>(() => new GreedyAnalysisPursuit { RowsPerStep = 0 });
        Assert.Contains(
            "66 rows",
            Assert.Throws<InvalidInputException>(
                () => new GreedyAnalysisPursuit { Cosparsity = 67 }.Solve(Problems.Easy["dense"]().Problem)).Message,
            StringComparison.Ordinal);
    }
}
