using Cosparse.Experiments;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Cli.Tests;

public sealed class AmpTests
{
    private const int Length = 300, Pieces = 10;

    [Fact]
    public void SsAmpsDenoiserGivesThePosteriorThatQuadratureDoes()
    {
        // Of two samples, each has one message from beyond an end, N(0, σ₀²), and one from its neighbour.
        const double Rate = 0.3, Spread = 1.5, Noise = 0.4;
        const int Measurements = 50;
        const double Theta = (Noise * Noise) + (2 * Spread * Spread / Measurements);
        double[] noisy = [0.3, 1.7];
        (double, double) outside = (0, Spread * Spread);
        (double Mean, double Variance)[] expected =
        [
            .. from i in Enumerable.Range(0, 2)
               let neighbour = Moments(x => Normal(x - noisy[1 - i], Theta) * Jumped(x, outside))
               select Moments(x => Normal(x - noisy[i], Theta) * Jumped(x, outside) * Jumped(x, neighbour)),
        ];

        (double[] estimate, double divergence) = new SsAmp(2, Measurements, Noise, Rate, Spread).Denoise(noisy);

        Assert.Equal(expected.Select(each => each.Mean), estimate, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(expected.Sum(each => each.Variance) / Theta, divergence, 1e-9);

        static double Jumped(double x, (double Mean, double Variance) from) =>
            ((1 - Rate) * Normal(x - from.Mean, from.Variance))
            + (Rate * Normal(x - from.Mean, from.Variance + (Spread * Spread)));
    }

    [Fact]
    public void SsAmpComesNearTheErrorOfKnowingThePieces()
    {
        Instance instance = Draw(measurements: 90);

        // Least squares on k known pieces leaves kσ²·m/(m − k − 1), through columns of unit length.
        double oracle = instance.Problem.Noise!.Value * Math.Sqrt(Pieces * 90.0 / (90 - Pieces - 1));
        Assert.InRange(ErrorOf(SsAmp.Solve(instance, rate: 0.03, spread: 1, Token), instance), 0, 1.5 * oracle);
    }

    [Fact]
    public void TvAmpsFixedPointSolvesTheGeneralisedLasso()
    {
        Instance instance = Draw(measurements: 150);
        NdArray<double> estimate = TvAmp.Solve(instance, isRelieved: false, Token);

        // At a solution, the running sums of Mᵀ(y − Mx) reach the weight at the jumps and nowhere exceed it.
        NdArray<double> misfit = instance.Problem.Measurement.Apply(estimate);
        Vectors<double>.Subtract(instance.Problem.Data.Values, misfit.Values, misfit.Values);
        double[] pulls = [.. instance.Problem.Measurement.ApplyAdjoint(misfit).Values];
        double weight = Enumerable.Range(1, Length).Max(end => Math.Abs(pulls[..end].Sum()));
        Attempt lasso =
            instance.Solve(new AnalysisL1 { Weight = weight, Tolerance = 1e-9, MaxIterations = 99_999 }, Token);

        double error = ErrorOf(estimate, instance);
        Assert.InRange(error, 0, 3e-3 * Vectors<double>.Norm(instance.Truth.Values));
        Assert.InRange(Vectors<double>.Distance(lasso.Recovery.Estimate.Values, estimate.Values), 0, 0.1 * error);
    }

    [Fact]
    public void FromFewMeasurementsReliefTakesTvAmpAsFarAsTotalVariationGoes()
    {
        Instance instance = Draw(measurements: 60);
        double l1 = ErrorOf(instance.Solve(new AnalysisL1(), Token).Recovery.Estimate, instance);
        Assert.InRange(ErrorOf(TvAmp.Solve(instance, isRelieved: true, Token), instance), 0, 1.5 * l1);
    }

    [Fact]
    public void TvAmpNeverEndsFartherFromTheTruthThanZero()
    {
        Instance instance = Draw(measurements: 15);
        Assert.InRange(
            ErrorOf(TvAmp.Solve(instance, isRelieved: false, Token), instance),
            0,
            Vectors<double>.Norm(instance.Truth.Values));
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static double Normal(double x, double variance) => Math.Exp(-x * x / (2 * variance)) / Math.Sqrt(variance);

    private static (double Mean, double Variance) Moments(Func<double, double> density)
    {
        double[] grid = [.. Enumerable.Range(-1000, 2001).Select(step => step / 100.0)];
        double total = grid.Sum(density), mean = grid.Sum(x => x * density(x)) / total;
        return (mean, grid.Sum(x => (x - mean) * (x - mean) * density(x)) / total);
    }

    private static double ErrorOf(NdArray<double> estimate, Instance instance) =>
        Vectors<double>.Distance(estimate.Values, instance.Truth.Values);

    private static Instance Draw(int measurements)
    {
        var random = new SeededRandom(1);
        double[] levels = random.Gaussian<double>(Pieces), entries = random.Gaussian<double>(measurements * Length);
        NdArray<double> truth = Signals.Of(new(Length), i => levels[i * Pieces / Length]);
        return NoisyTrial.Of(
            LinearOperator.Matrix<double>(
                Signals.Of(new(measurements, Length), i => entries[i] / Math.Sqrt(measurements))),
            FiniteDifferences.Of<double>(truth.Shape),
            truth,
            decibels: 60,
            random);
    }
}
