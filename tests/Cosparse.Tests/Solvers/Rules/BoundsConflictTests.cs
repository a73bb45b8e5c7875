using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

public sealed class BoundsConflictTests
{
    private const int Length = 120;
    private const double Noise = 0.05;

    // Zero but for one plateau, so that a lower bound of zero is right and mostly active.
    private static readonly NdArray<double> Truth =
        new(new(Length), [.. Enumerable.Range(0, Length).Select(i => i is >= 50 and < 70 ? 2.0 : 0)]);

    public static MatrixTheoryData<string, int, bool> Cases => new(Engine.Iterative, [0, 60, 200], [true, false]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void OnlyBoundsThatContradictTheDataAreNamed(string solver, int rows, bool isNoiseKnown)
    {
        LinearOperator<double> measurement = rows == 0
            ? LinearOperator.Identity<double>(Truth.Shape)
            : LinearOperator.Matrix<double>(Gaussian(1, new(rows, Length)).Map(v => v / Math.Sqrt(rows)));
        var problem = new Problem<double>(
            measurement, measurement.Apply(Truth).PlusNoise(Noise), Prior.L1(FiniteDifferences.Of<double>(Truth.Shape)))
        {
            Noise = isNoiseKnown ? Noise : null,
        };

        Assert.False(IsNamed(problem with { Bounds = new(0, 2) }));
        Assert.False(IsNamed(problem with { Bounds = new(0, 2), Priors = [problem.Priors[0] with { Weight = 3 }] }));
        Assert.True(IsNamed(problem with { Bounds = new(1, 2) }));

        bool IsNamed(Problem<double> bounded) =>
            Engine.Named(solver).Solve(bounded).Notices.Any(notice => notice.Code == "bounds-contradict-data");
    }
}
