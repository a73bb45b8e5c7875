using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class ReweightedTests
{
    [Theory]
    [InlineData(Penalty.L1)]
    [InlineData(Penalty.L2)]
    public void RecoversThePhantomFrom12SymmetricLines(Penalty penalty) =>
        Assert.InRange(Problems.Radial(256, 12).ErrorOf(new ReweightedAnalysis { Penalty = penalty }), 0, 1e-6);

    [Theory]
    [InlineData(1.0)]
    [InlineData(double.PositiveInfinity)]
    public void BoundsKeepItStable(double upper)
    {
        NdArray<double> truth = Phantom.SheppLogan(64);
        Case scan = Case.Of(
            FourierSampling.Of<double>(SamplingMask.Radial(64, 10)),
            FiniteDifferences.Of<double>(truth.Shape, diagonals: true),
            truth);
        Problem<double> noisy = scan.With(scan.Data.PlusNoise(5e-5)) with { Noise = 5e-5, Bounds = new(0, upper) };

        // Plain ℓ1 leaves 0.18 within these bounds, and 0.53 without them.
        AssertClose(truth, new ReweightedAnalysis { IsIsotropic = true }.Solve(noisy).Estimate, 0.15);
    }

    [Fact]
    public void SparsityAveragingBeatsPlainL1WithinTheSameBound()
    {
        NdArray<double> truth = Phantom.SheppLogan(64);
        var picture = Case.Of(
            SpreadSpectrum.Of<double>(truth.Shape, 1000),
            LinearOperator.Stack<double>(
                [.. Enumerable.Range(1, 8).Select(order => Wavelets.Orthogonal<double>(truth.Shape, order))]),
            truth);
        Problem<double> noisy = picture.With(picture.Data.PlusNoise(0.002)) with { Noise = 0.002 };

        Recovery<double> result = new ReweightedAnalysis().Solve(noisy);

        Assert.InRange(result.Residual, 0, 0.002 * Math.Sqrt(2000));
        AssertClose(truth, result.Estimate, 0.7 * RelativeError(new AnalysisL1().Solve(noisy).Estimate, truth));
    }
}
