using Cosparse.Numerics;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class BoundsTests
{
    private const string Contradiction = "The bounds contradict the data";

    // Its values run from 0 to 1.6.
    private static readonly Case Boxes = Problems.Easy["Fourier, real"]();

    public static MatrixTheoryData<string, double> SolversAndNoise =>
        new(["auto", "gap", "l1", "grampa", "rasp"], [0, 0.02]);

    [Theory]
    [MemberData(nameof(SolversAndNoise))]
    public void BoundsThatContradictTheDataGiveAWarningAndStillHold(string solver, double noise) =>
        Assert.All([new(0, 1), new Bounds(2, double.PositiveInfinity)], bounds =>
        {
            Recovery<double> result = Solve(solver, noise, bounds);

            Assert.Contains(result.Warnings, warning => warning.StartsWith(Contradiction, StringComparison.Ordinal));
            Assert.False(result.IsVerified);
            Assert.All(result.Estimate.Values.ToArray(), value => Assert.InRange(value, bounds.Lower, bounds.Upper));
        });

    [Theory]
    [MemberData(nameof(SolversAndNoise))]
    public void TrueBoundsGiveNoneHoweverTight(string solver, double noise) => Assert.DoesNotContain(
        Solve(solver, noise, new(0, 1.6)).Warnings,
        warning => warning.StartsWith(Contradiction, StringComparison.Ordinal));

    [Fact]
    public void AnExactAnswerOutsideTheBoundsIsNamed()
    {
        NdArray<double> truth = Vector([.. Enumerable.Range(0, 50).Select(i => i is > 20 and < 24 ? 3.0 : 1)]);

        Recovery<double> result = new AutomaticSolver().Solve(
            Problems.Of(Gaussian(1, new(20, 50)), truth).Problem with { Bounds = new(0, 2.9) });

        Assert.Contains($"{Contradiction}, which fit an exactly cosparse signal from 1 to 3.", result.Warnings);
    }

    private static Recovery<double> Solve(string solver, double noise, Bounds bounds) =>
        EverySolverTests.Solvers[solver](Boxes.Cosparsity)
            .Solve(Boxes.With(Boxes.Data.PlusNoise(noise)) with { Bounds = bounds });
}
