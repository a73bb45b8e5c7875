using Cosparse.Experiments;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Cli.Tests;

public sealed class TunedSweepTests
{
    // With no weight, ℓ1 returns a measured signal as it is, so its NSNR is the SNR.
    private static readonly Solver Copying = new AnalysisL1 { Weight = 0 };
    private static readonly Solver Flattening = new AnalysisL1 { Weight = 1e3 };
    private static readonly TunedContender Best = new("best", _ => [Flattening, Copying]);
    private static readonly TunedContender Flat = TunedContender.Fixed("flat", Flattening);

    private readonly TunedSweep _sweep = new(new(), [20, 40, 60], trials: 2, Draw, [Best, Flat], shown: 40);

    [Fact]
    public void TheBestSettingCountsAndTheNoiseHasItsStatedLevel()
    {
        Assert.Equal([20, 40, 60], _sweep.Curves[0].Y, (expected, actual) => Math.Abs(expected - actual) < 1e-3);
        Assert.Equal("NSNR 40.0 dB", _sweep.Estimates[0].Caption);
    }

    [Fact]
    public void LeadsAndThresholdsFollowTheCurves()
    {
        Assert.Equal(20 - _sweep.Curves[1].Y[0], _sweep.Lead(Best, Flat).Value, 0.01);
        Assert.Equal(40 - _sweep.Curves[1].Y[1], _sweep.Lead(Best, Flat, beyond: 20).Value, 0.01);
        Assert.False(_sweep.Lead(Flat, Best).Agrees);
        Assert.Equal((40, double.PositiveInfinity), (_sweep.Threshold(Best), _sweep.Threshold(Flat)));
    }

    [Fact]
    public void TimesAreNotRankedUnlessAllMethodsRecover() => Assert.Null(_sweep.Times((Best, 2), (Flat, 1)).Agrees);

    private static Instance Draw(double decibels, SeededRandom random) => NoisyTrial.Of(
        LinearOperator.Identity<double>(Signals.Steps.Shape),
        FiniteDifferences.Of<double>(Signals.Steps.Shape),
        Signals.Steps,
        decibels,
        random);
}
