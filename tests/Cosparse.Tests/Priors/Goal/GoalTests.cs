using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Priors;

[Collection("Threads")]
public sealed class GoalTests
{
    private static readonly GoalModel Model = PictureModel.Goal;
    private static readonly NdArray<double> Clean = Shapes(54, 70), Noisy = Clean.PlusNoise(20);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.4, 1)]
    [InlineData(1, 3)]
    public void TheFusedCostIsThePapersAndHasTheRightGradient(double exponent, int stride)
    {
        const double Weight = 0.02, Smoothing = 0.3;
        var blur = new Blur<float>(new(20, 72), new(9, 35), Arrays.Gaussian(1, new(3, 3)), stride: 2);
        float[] x = new SeededRandom(2).Gaussian<float>(20 * 72), y = new SeededRandom(3).Gaussian<float>(9 * 35);
        LinearOperator<double> omega = Model.ToOperator<double>(blur.Domain.Shape, stride);
        var exactBlur = new Blur<double>(new(20, 72), new(9, 35), Arrays.Gaussian(1, new(3, 3)), stride: 2);
        double Definition(NdArray<double> at) =>
            (exactBlur.Apply(at).Values().Zip(y, (seen, given) => Math.Pow(seen - given, 2)).Sum() / 2)
            + at.Values().Sum(value => Math.Pow(value - Math.Clamp(value, -1, 0.5), 2))
            + (Weight * omega.Apply(at).Values().Sum(z => exponent == 0
                ? Math.Log(1 + (z * z / Smoothing))
                : Math.Pow((z * z) + Smoothing, exponent / 2) - Math.Pow(Smoothing, exponent / 2)));

        var prior = new GoalPrior(Model, blur.Domain.Shape)
        {
            Weight = Weight,
            Smoothing = Smoothing,
            Exponent = exponent,
            Stride = stride,
        };
        var problem = new Problem<float>(blur, NdArray.Of(y), prior) { Noise = 1, Contrast = 1, Bounds = new(-1, 0.5) };
        var objective = new Objective<float>(problem, lipschitz: 1, CancellationToken.None);
        float[] gradient = new float[x.Length];
        NdArray<double> point = new NdArray<float>(blur.Domain.Shape, x).ConvertTo<double>();
        Assert.Equal(1, Lbfgs.Cost(objective, x, gradient) / Definition(point), 1e-5);

        double slope = Arrays.Gaussian(4, point.Shape).Values().Zip(gradient, (step, each) => step * each).Sum();
        double rise = Definition(point.PlusNoise(1e-5, seed: 4)) - Definition(point.PlusNoise(-1e-5, seed: 4));
        Assert.Equal(1, rise / 2e-5 / slope, 1e-3);
    }

    [Fact]
    public void QuasiNewtonFindsTheFloorOfRosenbrocksValley()
    {
        static double Valley(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double across = x[1] - (x[0] * x[0]);
            (gradient[0], gradient[1]) = ((2 * (x[0] - 1)) - (400 * x[0] * across), 200 * across);
            return Math.Pow(x[0] - 1, 2) + (100 * across * across);
        }

        double[] x = [-1.2, 1];
        var descent = new QuasiNewton<double>(Valley, x, _ => { }, memory: 4);
        for (int step = 0; step < 80; step++)
        {
            descent.Step();
        }

        Assert.All(x, value => Assert.Equal(1, value, 1e-6));
    }

    [Fact]
    public void TheReportedSettingsGiveTheSamePictureAndMoreWeightASmootherOne()
    {
        Restoration chosen = Restore.Denoise(Noisy, new() { Model = Model });
        (double weight, double smoothing) = (chosen.Parameters["weight"], chosen.Parameters["smoothing"]);
        var given = new RestoreOptions { Weight = weight, Smoothing = smoothing };
        Arrays.AssertClose(chosen.Picture, Restore.Denoise(Noisy, given).Picture, 1e-4);
        Restoration smoother = Restore.Denoise(Noisy, given with { Weight = 5 * weight });
        Assert.InRange(smoother.Residual / chosen.Residual, 1.02, 2);
    }

    [Fact]
    public void DenoisesWithThePapersSettingsAndSaysThatItStoppedEarly()
    {
        var paper = new RestoreOptions { Exponent = 0.4, Smoothing = 1e-6, Weight = 20 / 16.0, Bounds = new(0, 255) };
        Restoration result = Restore.Denoise(Noisy, paper);
        Assert.InRange(Psnr(result.Picture, Clean) - Psnr(Noisy, Clean), 6, 30);
        Assert.Equal(20 / 16.0, result.Parameters["weight"], 1e-9);

        result = Restore.Denoise(Noisy, paper with { MaxIterations = 4 });
        Assert.Equal((4, false), (result.Iterations, result.Converged));
        Assert.Contains("still changing", Assert.Single(result.Warnings));
    }

    /// <summary>The oracle is the paper's conjugate gradients, in double precision on the plain operator.</summary>
    [Theory]
    [InlineData(0.4, 2.5)]
    [InlineData(1, 0.4)]
    public void ThePapersCostFallsAsLowAsByConjugateGradients(double exponent, double weight)
    {
        NdArray<double> noisy = Shapes(40, 44).PlusNoise(25);
        var cost = new PlainCost(Model.ToOperator<double>(noisy.Shape), noisy.Values(), exponent, weight);
        var oracle = new ManifoldDescent(new FlatSpace(), cost, DirectionRule.Hybrid, new(shrinkage: 0.6));
        DescentState state = oracle.Start(noisy.Values()) with { Guess = 0.3 };
        double first = state.Value;
        for (int step = 0; step < 60; step++)
        {
            state = oracle.Step(state);
        }

        Restoration result = Restore.Denoise(
            noisy, new() { Exponent = exponent, Smoothing = PlainCost.Smoothing, Weight = weight, Noise = 25 });

        Assert.True(result.Converged);
        Assert.InRange(state.Value / first, 0, 0.7);
        Assert.InRange(cost.Evaluate(result.Picture.Values(), []) / state.Value, 0.8, 1.001);
    }

    /// <summary>A flat guide keeps only the patches' means, and a loud one everything.</summary>
    [Fact]
    public void GuidedShrinkageKeepsWhatItsGuideShows()
    {
        var shape = new Shape(20, 23);
        float[] y = new SeededRandom(1).Gaussian<float>(shape.Count), flat = new float[y.Length], loud = [.. y];
        var shrinkage = new GuidedShrinkage(Model, shape);
        shrinkage.Refine(y, 1, flat, CancellationToken.None);
        shrinkage.Refine(y, 1e-5, loud, CancellationToken.None);

        static int Shared(int distance) => Math.Max(0, 8 - Math.Abs(distance));
        double means = y.Select((value, i) => value * Shared((i / 23) - 10) * Shared((i % 23) - 11)).Sum() / 4096;
        Assert.Equal(0.75 * means, flat[(10 * 23) + 11], 1e-3);
        Assert.InRange(Vectors<float>.Distance(y, loud), 0, 1e-3);
    }

    [Fact]
    public void AStrideCostsSomeQuality()
    {
        double At(int stride) => Psnr(Restore.Denoise(Noisy, new() { Stride = stride }).Picture, Clean);
        Assert.InRange(At(1) - At(3), 0.01, 3);
    }

    [Fact]
    public void GivesTheSameBitsAtAnyThreadCount()
    {
        NdArray large = Shapes(260, 256).PlusNoise(5);
        double[] Run() =>
            Restore.Deblur(large, PointSpread.Gaussian(1), new() { Model = Model, MaxIterations = 3 }).Picture.Values();
        Assert.Equal(ThreadCount.With(1, Run), ThreadCount.With(3, Run));
    }

    private sealed class PlainCost(LinearOperator<double> omega, double[] y, double exponent, double weight) : ICost
    {
        public const double Smoothing = 1e-6;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            NdArray<double> z = omega.Apply(new NdArray<double>(omega.Domain.Shape, [.. point]));
            double value = 0;
            foreach (ref double entry in z.Values)
            {
                double square = (entry * entry) + Smoothing, power = weight * Math.Pow(square, exponent / 2);
                (value, entry) = (value + power, exponent * entry * power / square);
            }

            double[] pull = gradient.IsEmpty ? [] : omega.ApplyAdjoint(z).Values();
            for (int i = 0; i < pull.Length; i++)
            {
                gradient[i] += pull[i] + point[i] - y[i];
            }

            return value + (Math.Pow(Vectors<double>.Distance(point, y), 2) / 2);
        }
    }

    private sealed class FlatSpace : IManifold
    {
        public void Project(ReadOnlySpan<double> point, Span<double> vector)
        {
            // Every vector is tangent.
        }

        public double[] Move(ReadOnlySpan<double> point, ReadOnlySpan<double> velocity, double time) =>
            [.. point.ToArray().Zip(velocity.ToArray(), (at, along) => at + (time * along))];

        public double[] Transport(
            ReadOnlySpan<double> vector, ReadOnlySpan<double> point, ReadOnlySpan<double> velocity, double time) =>
            [.. vector];
    }
}
