using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class UsersPartTests
{
    private static readonly Shape Line = new(24);
    private static readonly NdArray<double> Gains = Gaussian(1, Line).Map(v => 1 + (0.2 * v)), Data = Gaussian(2, Line);
    private static readonly Problem<double> Bare = new(LinearOperator.Diagonal<double>(Gains), Data);
    private static readonly Problem<double> Lasso =
        Bare with { Priors = [new Sparsity<double>(Line) { Weight = 0.3 }] };

    public static TheoryData<string, string> Parts => Engine.Pairs(
        ["Sparsity", "Ridge", "Buffered", "halving", "Squares"],
        [.. Engine.Iterative, "ista", "auto"],
        (part, solver) =>
            solver == "lbfgs" ? part is "Ridge" or "Squares" : (part, solver) != ("halving", "primal-dual"));

    [Theory]
    [MemberData(nameof(Parts))]
    public void AFaultyPartIsNamedAndCancellationPassesThrough(string part, string solver)
    {
        Problem<double> With(Fault fault) => part switch
        {
            "Sparsity" => Bare with { Priors = [new Sparsity<double>(Line, fault)] },
            "Ridge" => Bare with { Priors = [new Ridge<double>(Line, fault)] },
            "Buffered" => Bare with { Priors = [new Buffered<double>(Line, fault)] },
            "Squares" => Bare with { DataTerm = new Squares<double>(fault) },
            _ => Bare with { Priors = [Halving(fault)] },
        };

        Assert.True(Engine.Named(solver).Solve(With(Fault.None) with { Noise = 0.1 }).Converged);
        AssertNamed(part, fault => Engine.Named(solver).Solve(With(fault)));
    }

    [Fact]
    public void AFaultySolverIsNamedAndCancellationPassesThrough() =>
        AssertNamed("Ista", fault => new Ista(fault).Solve(Lasso));

    [Fact]
    public void APriorOfAnotherSizeIsNamed() => Assert.Contains(
        "Sparsity takes a signal of 5",
        Assert.Throws<InvalidInputException>(() => Bare with { Priors = [new Sparsity<double>(new Shape(5))] }).Message,
        StringComparison.Ordinal);

    // One that ends by itself must not end on a weight of the continuation.
    [Theory]
    [InlineData(int.MaxValue, 0.3)]
    [InlineData(int.MaxValue, 1e-3)]
    [InlineData(60, 1e-3)]
    public void AUsersSolverReachesTheClosedForm(int steps, double weight)
    {
        Recovery<double> result =
            new Ista(Steps: steps) { Weight = weight }.Solve(Bare with { Priors = [new Sparsity<double>(Line)] });

        AssertClose(
            Entrywise((m, y) => ((m * y) - Math.Clamp(m * y, -weight, weight)) / (m * m)), result.Estimate, 1e-4);
        Assert.Equal(("Ista", true), (result.Solver, result.Converged));
    }

    [Theory]
    [MemberData(nameof(Engine.IterativeNames), MemberType = typeof(Engine))]
    public void AUsersDataTermReachesTheClosedForm(string solver)
    {
        Problem<double> problem =
            Bare with { DataTerm = new Squares<double>(), Priors = [new Ridge<double>(Line) { Weight = 0.5 }] };

        AssertClose(
            Entrywise((m, y) => 2 * m * y / ((2 * m * m) + 0.5)), Engine.Named(solver).Solve(problem).Estimate, 1e-4);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(2)]
    public void AGradientThatIsNotItsValuesIsRefused(double slope) => Assert.Contains(
        "'Ridge' fails the gradient test",
        Assert.Throws<InvalidInputException>(
            () => new Lbfgs().Solve(Bare with { Priors = [new Ridge<double>(Line, Slope: slope)] })).Message,
        StringComparison.Ordinal);

    private static void AssertNamed(string name, Action<Fault> solve)
    {
        Assert.All([Fault.Throws, Fault.GivesNaN, Fault.WritesNothing, Fault.WrongSize], fault => Assert.Contains(
            $"'{name}'", Assert.Throws<InvalidInputException>(() => solve(fault)).Message, StringComparison.Ordinal));
        Assert.Throws<OperationCanceledException>(() => solve(Fault.Cancels));
    }

    private static NdArray<double> Entrywise(Func<double, double, double> formula) =>
        Vector([.. Gains.Values.ToArray().Zip(Data.Values.ToArray(), formula)]);

    private static Prior<double> Halving(Fault fault) => Prior.FromDenoiser<double>(
        Line,
        (noisy, _, result) =>
        {
            double[] values = [.. noisy];
            fault.Write(result, i => values[i] / 2);
        },
        "halving");
}
