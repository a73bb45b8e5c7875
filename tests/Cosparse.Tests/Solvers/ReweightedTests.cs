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
