using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Experiments;

/// <summary>SNIPE beside two other priors, on signals whose differences are Bernoulli-Gaussian.</summary>
internal sealed class BorgerdingSteps()
    : Experiment("borgerding-steps", "Borgerding et al., Figure 1: Bernoulli-Gaussian differences")
{
    private const int Length = 500;
    private const double JumpRate = 0.05;
    private const double Decibels = 60;

    private const string StandIn =
        "The stand-in for ssAMP is GrAMPA itself, under the very prior that drew the signals, which SNIPE can at " +
        "best approach. The paper's ssAMP is another algorithm.";

    private static readonly double[] WeightMultiples = [1, 3, 10];

    private static readonly TunedContender Snipe = TunedContender.Snipe([3, 4, 5, 7, 9]);

    private static readonly TunedContender TruePrior = TunedContender.Fixed(
        "BG for ssAMP", new Grampa { CoefficientEstimator = ScalarEstimators.BernoulliGaussian(JumpRate, 1) });

    private static readonly TunedContender Soft = new(
        "soft for TV-AMP", noise => WeightMultiples.Select(multiple => new Grampa { Weight = multiple * noise }));

    public override Reproduction Run(RunContext context)
    {
        (double[] ratios, int trials) = context.IsFull
            ? ([.. Enumerable.Range(2, 9).Select(step => step / 20.0)], 100)
            : ((double[])[0.1, 0.15, 0.2, 0.3, 0.5], 5);
        var sweep = new TunedSweep(context, ratios, trials, Draw, [Snipe, TruePrior, Soft, TunedContender.SelfTuned]);
        return new(
            $"d = {Length}; jumps at a rate of {JumpRate}; SNR {Decibels} dB; m/d from {ratios[0]} to {ratios[^1]}; " +
                $"{trials} trials; GrAMPA's Bernoulli-Gaussian (BG) and soft-threshold forms stand in for ssAMP " +
                "and TV-AMP",
            [
                sweep.Order($"{Snipe.Name} > {TruePrior.Name} > {Soft.Name}") with { Reason = StandIn },
                sweep.Lead(Snipe, TruePrior) with { Reason = StandIn },
                sweep.Lead(Snipe, Soft),
                sweep.Lead(TruePrior, Soft),
                sweep.CostOfSelfTuning(Snipe),
            ],
            [sweep.ChartOf("Bernoulli-Gaussian differences", "m/d")]);
    }

    private static Instance Draw(double ratio, SeededRandom random)
    {
        double[] levels = random.Gaussian<double>(Length);
        for (int i = 1; i < Length; i++)
        {
            levels[i] = levels[i - 1] + (random.NextDouble() < JumpRate ? levels[i] : 0);
        }

        // Columns of unit length give a weight the units of the noise.
        int rows = (int)Math.Round(ratio * Length);
        double[] entries = Array.ConvertAll(random.Gaussian<double>(rows * Length), entry => entry / Math.Sqrt(rows));
        var truth = new NdArray<double>(new(Length), levels);
        return NoisyTrial.Of(
            LinearOperator.Matrix<double>(new NdArray<double>(new(rows, Length), entries)),
            FiniteDifferences.Of<double>(truth.Shape),
            truth,
            Decibels,
            random);
    }
}
