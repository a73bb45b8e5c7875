using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using Cosparse.Tests.Operators;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

/// <summary>Where moves are short long before the minimum, a solver must reach it or say that it has not.</summary>
public sealed class HardCaseTests
{
    private const int Length = 40;

    private static readonly NdArray<double> Truth = Problems.Steps(Length, 3);
    private static readonly NdArray<double> Wide = Gaussian(1, new(24, Length)), Tall = Gaussian(1, new(60, Length));

    // The data are exact and the weights tiny, so the minimum is the truth.
    private static readonly Dictionary<string, (NdArray<double> Matrix, double? Weight)> Cases = new()
    {
        ["a small weight"] = (Wide, 1e-3),
        ["a tiny weight"] = (Wide, 1e-9),
        ["no noise"] = (Wide, null),
        ["a mean"] = (Wide.Map(v => v + 30), 1e-3),
        ["a vast mean"] = (Wide.Map(v => v + 1e4), 1e-3),
        ["a vast mean, no noise"] = (Wide.Map(v => v + 1e4), null),
        ["a vast mean, no weight"] = (Tall.Map(v => v + 1e4), 0),
        ["uneven columns, no weight"] = (Naive.Tabulate(Tall.Shape, at => Tall[at] * Math.Pow(1e-4, at[1] / 39.0)), 0),
        ["one strong row"] = (Naive.Tabulate(Tall.Shape, at => Tall[at] * (at[0] == 0 ? 1e5 : 1)), 1e-3),
        ["a wide blur"] =
            (Naive.Tabulate(new(Length, Length), at => Math.Exp(-Math.Pow((at[0] - at[1]) / 4.0, 2))), 1e-7),
    };

    public static TheoryData<string, string> Pairs => Engine.Pairs(Cases.Keys, [.. Engine.Iterative, "ista"]);

    [Theory]
    [MemberData(nameof(Pairs))]
    public void AWrongResultComesWithAWarning(string name, string solver)
    {
        (NdArray<double> matrix, double? weight) = Cases[name];
        NdArray<double> y = LinearOperator.Matrix<double>(matrix).Apply(Truth);

        Check<double>();
        Check<float>();

        void Check<T>()
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            Prior<T> prior = Prior.L1(FiniteDifferences.Of<T>(Truth.Shape)) with { Weight = weight };
            Recovery<T> result =
                Engine.Named(solver).Solve(new Problem<T>(LinearOperator.Matrix<T>(matrix), y, prior) { Noise = 0 });
            double error = RelativeError(result.Estimate, Truth);

            // The fair problems must also raise no alarm.
            Assert.True(name is not ("a small weight" or "no noise") || result.Notices.Count == 0, result.ToString());
            Assert.True(error < 0.03 || result.Notices.Count > 0, $"{typeof(T).Name}, {result}, error {error}");
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void LightThatABoundHoldsBackIsNotGivenToTheRest(bool isSupport)
    {
        NdArray<double> mean = Naive.Tabulate(new(400), at => at[0] is >= 100 and < 200 ? 200 : 20);
        NdArray<double> ripple = Gaussian(2, mean.Shape);
        NdArray<double> counts =
            Naive.Tabulate(mean.Shape, at => Math.Round(mean[at] + (Math.Sqrt(mean[at]) * ripple[at])));

        NdArray<double> x = new Admm().Solve(new Problem<double>(
            LinearOperator.Identity<double>(mean.Shape), counts, Prior.L1(FiniteDifferences.Of<double>(mean.Shape)))
        {
            Loss = Loss.Poisson,
            UpperBounds = mean.Map(value => !isSupport ? 100 : value > 100 ? double.PositiveInfinity : 0),
        }).Estimate;

        Assert.Equal(1, x.Values.ToArray()[isSupport ? 100..200 : 220..].Average() / (isSupport ? 200 : 20), 0.05);
    }

    [Theory]
    [InlineData(Loss.Gaussian)]
    [InlineData(Loss.Clipped)]
    public void SaturatedDataDoNotHideTheNoise(Loss loss)
    {
        NdArray<double> truth = Naive.Tabulate(new(40, 40), at => at[0] < 6 ? 3 : at[1] / 14 * 0.5);

        Recovery<double> result = new PrimalDual().Solve(new Problem<double>(
            LinearOperator.Identity<double>(truth.Shape),
            truth.PlusNoise(0.1).Map(y => Math.Min(y, 2)),
            Prior.L1(FiniteDifferences.Of<double>(truth.Shape)))
        {
            Loss = loss,
        });

        Assert.Equal(0.1, result.Parameters["noise"], 0.015);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.1, false)]
    public void DenoisingThatFindsNoNoiseSaysSo(double noise, bool isSaid)
    {
        Recovery<double> result = new Admm().Solve(new Problem<double>(
            LinearOperator.Identity<double>(new(400)),
            Problems.Steps(400, 3).PlusNoise(noise),
            Prior.L1(FiniteDifferences.Of<double>(new(400)))));

        Assert.Equal(isSaid, result.Notices.Any(notice => notice.Code == "no-noise-found"));
    }

    [Theory]
    [MemberData(nameof(Engine.IterativeNames), MemberType = typeof(Engine))]
    public void ALargeOffsetInSinglePrecisionStillConverges(string solver)
    {
        Recovery<float> Solve(double offset) => Engine.Named(solver).Solve(new Problem<float>(
            LinearOperator.Identity<float>(Truth.Shape),
            Truth.PlusNoise(0.1).Map(y => y + offset),
            Prior.L1(FiniteDifferences.Of<float>(Truth.Shape)) with { Weight = 0.2 }));

        Recovery<float> result = Solve(1000);

        Assert.True(result is { Converged: true, Warnings: [] }, result.ToString());
        AssertClose(Solve(0).Estimate, result.Estimate.Map(x => x - 1000), 0.01);
    }

    // Two flat halves of n entries each move towards each other by weight/n.
    [Theory]
    [MemberData(nameof(Engine.IterativeNames), MemberType = typeof(Engine))]
    public void AStrongPenaltyOnLongStretchesReachesTheClosedForm(string solver)
    {
        NdArray<double> step = Naive.Tabulate(new(400), at => at[0] < 200 ? -1 : 1);
        var problem = new Problem<double>(
            LinearOperator.Identity<double>(step.Shape),
            step,
            Prior.L1(FiniteDifferences.Of<double>(step.Shape)) with { Weight = 100 });

        AssertClose(step.Times(0.5), Engine.Named(solver).Solve(problem).Estimate, 0.02);
    }

    [Fact]
    public void StepsThatTheUserMadeTooShortDoNotPassForConvergence()
    {
        var problem = new Problem<double>(
            LinearOperator.Identity<double>(Truth.Shape), FiniteDifferences.Of<double>(Truth.Shape), Truth);

        Assert.False(new ProximalGradient { Step = 1e-9, Weight = 1, MaxIterations = 50 }.Solve(problem).Converged);
        Assert.False(new Admm { Penalty = 1e9, Weight = 1, MaxIterations = 50 }.Solve(problem).Converged);
    }

    [Theory]
    [MemberData(nameof(Engine.IterativeNames), MemberType = typeof(Engine))]
    public void WhatNothingSettlesIsCalledNotUnique(string solver)
    {
        LinearOperator<double> wide = LinearOperator.Matrix<double>(Wide);
        LinearOperator<double> differences = FiniteDifferences.Of<double>(Truth.Shape);
        Problem<double>[] problems =
            [new(wide, wide.Apply(Truth)), new(differences, differences, differences.Apply(Truth))];

        Assert.All(problems, problem =>
        {
            Recovery<double> result = Engine.Named(solver).Solve(problem with { Noise = 0.1 });
            Assert.True(result is { IsAmbiguous: true, Notices: [.., { Code: "not-unique" }] }, result.ToString());
        });
    }

    [Theory]
    [InlineData(1e40, 0)]
    [InlineData(1e-30, 0)]
    [InlineData(1, 1e8)]
    public void APriorInSinglePrecisionRefusesWhatThatCannotHold(double unit, double offset)
    {
        NdArray<double> y = Problems.Blocks(new(8, 8)).Map(x => (unit * x) + offset);
        var problem =
            new Problem<double>(LinearOperator.Identity<double>(y.Shape), y, Prior.Shrinkage<double>(y.Shape));

        Assert.Contains(
            "single precision",
            Assert.Throws<InvalidInputException>(() => new Admm().Solve(problem with { Noise = 0.1 * unit })).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Engine.IterativeNames), MemberType = typeof(Engine))]
    public void FlatDataAndTinySignalsComeBackAsTheyAre(string solver)
    {
        foreach (Shape shape in (Shape[])[new(1), new(1, 1), new(2), new(1, 9), new(9, 1), new(5, 6)])
        {
            foreach ((double level, double? noise) in ((double, double?)[])[(0, null), (7, null), (7, 0), (-7, 0.1)])
            {
                NdArray<double> flat = Naive.Tabulate(shape, _ => level);
                var problem = new Problem<float>(
                    2 * LinearOperator.Identity<float>(shape), FiniteDifferences.Of<float>(shape), flat.Times(2));

                Recovery<float> result = Engine.Named(solver).Solve(problem with { Noise = noise });

                Assert.All(result.Estimate.Values.ToArray(), x => Assert.Equal(level, x, 1e-3));
                Assert.True(result is { Converged: true, Warnings: [] }, $"{shape}, {level}, {noise}: {result}");
            }
        }
    }
}
