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
    private static readonly TunedContender Best = TunedContender.Of("best", Flattening, Copying);
    private static readonly TunedContender Flat = TunedContender.Of("flat", Flattening);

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

    [Fact]
    public void ALeadOfAHundredthOfADecibelDoesNotCount()
    {
        TunedContender ahead = WithError("ahead", _ => 1), behind = WithError("behind", _ => 1.001);

        Comparison lead = new TunedSweep(new(), [20], trials: 1, Draw, [ahead, behind]).Lead(ahead, behind);

        Assert.Equal(20 * Math.Log10(1.001), lead.Value, 1e-9);
        Assert.False(lead.Agrees);
    }

    [Fact]
    public void TheWorstTrialOfSelfTuningIsReportedBesideTheMedian()
    {
        // Ten times the error at 20 dB, and twice at 40 dB.
        TunedContender told = WithError("told", _ => 1);
        TunedContender blind = WithError(TunedContender.SelfTuned.Name, snr => snr < 30 ? 10 : snr < 50 ? 2 : 1);
        var sweep = new TunedSweep(new(), [20, 40, 60, 70, 80], trials: 2, Draw, [told, blind]);

        Assert.Equal(
            [0, 20, 20 * Math.Log10(2)],
            sweep.CostOfSelfTuning(told, found: 30).Select(row => row.Value),
            (expected, actual) => Math.Abs(expected - actual) < 1e-6);
    }

    [Fact]
    public void AResumedSweepRunsOnlyWhatItShows()
    {
        int runs = 0;
        TunedContender counted = WithError("counted", _ =>
        {
            Interlocked.Increment(ref runs);
            return 1;
        });
        RunContext first = new(), second = new();
        first.Log.Store = (batch, job, result) => second.Log.TryRestore(batch, job, result);
        var whole = new TunedSweep(first, [20, 40], trials: 3, Draw, [counted], shown: 40);

        var resumed = new TunedSweep(second, [20, 40], trials: 3, Draw, [counted], shown: 40);

        Assert.Equal(6 + 1, runs);
        Assert.Equal(whole.Curves[0].Y, resumed.Curves[0].Y);
        Assert.Equal("NSNR 40.0 dB", resumed.Estimates.Single().Caption);
    }

    // A method whose error is the noise times a factor, which may depend on the SNR.
    private static TunedContender WithError(string name, Func<double, double> factorAt) => new(
        name,
        [
            (instance, _) =>
            {
                (double[] truth, double[] y) = ([.. instance.Truth.Values], [.. instance.Problem.Data.Values]);
                double factor =
                    factorAt(20 * Math.Log10(Vectors<double>.Norm(truth) / Vectors<double>.Distance(truth, y)));
                return Signals.Of(instance.Truth.Shape, i => truth[i] + (factor * (y[i] - truth[i])));
            },
        ]);

    private static Instance Draw(double decibels, SeededRandom random) => NoisyTrial.Of(
        LinearOperator.Identity<double>(Signals.Steps.Shape),
        FiniteDifferences.Of<double>(Signals.Steps.Shape),
        Signals.Steps,
        decibels,
        random);
}
