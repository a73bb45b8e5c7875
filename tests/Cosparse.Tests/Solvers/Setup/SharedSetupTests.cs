using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

/// <summary>A new y on the set-up of an earlier problem.</summary>
public sealed class SharedSetupTests
{
    private static readonly AnalysisL1 Lasso = new() { Weight = 0.01, MaxIterations = 10 };

    // One for each kind of normal equations: factored, found to be diagonal, and iterative.
    public static TheoryData<string> Paths => ["dense", "Fourier, real", "opaque M"];

    [Theory]
    [MemberData(nameof(Paths))]
    public void ASecondSolveRepeatsNoProductThatDoesNotDependOnTheData(string path)
    {
        Case easy = Problems.Easy[path]();
        List<double> inputs = [];
        var first = new Problem<double>(
            Recorded(easy.Problem.Measurement, inputs), Recorded(easy.Problem.Analysis, inputs), easy.Data)
        {
            IsReal = true,
        };
        Lasso.Solve(first);
        HashSet<double> earlier = [.. inputs.Where(input => input != 0)];
        int RepeatsIn(Problem<double> second)
        {
            inputs.Clear();
            Lasso.Solve(second);
            return inputs.Count(earlier.Contains);
        }

        // Values that were stored in single precision change the tolerances, but not the set-up.
        NdArray other = easy.Data.PlusNoise(0.1).ConvertTo<float>();

        // What remains is one product of each operator, which shows that its owner has not changed it.
        Assert.Equal(2, RepeatsIn(first.WithData(other) with { Noise = 0.1 }));
        Assert.InRange(RepeatsIn(new(first.Measurement, first.Analysis, other) { IsReal = true }), 60, int.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void ProblemsThatShareASetUpMayBeSolvedAtOnceAndKeepTheirBits(string path)
    {
        Case easy = Problems.Easy[path]();
        Solver[] solvers = [Lasso, new GreedyAnalysisPursuit(), Lasso with { Seed = 5 }, Lasso with { Weight = 0.1 }];
        NdArray[] data = [easy.Data.PlusNoise(0.01), easy.Data.Times(3), easy.Data, easy.Data.ConvertTo<float>()];
        var shared = new Recovery<double>[data.Length];
        Thread[] threads =
            [.. data.Select((y, i) => new Thread(() => shared[i] = solvers[i].Solve(easy.Problem.WithData(y))))];

        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());

        Assert.All(shared, (result, i) => AssertSame(solvers[i].Solve(easy.With(data[i])), result));
    }

    [Fact]
    public void SolvingEachGivesWhatSolvesOfTheirOwnGive()
    {
        Case easy = Problems.Easy["dense"]();
        NdArray[] data = [.. Enumerable.Range(1, 5).Select(seed => easy.Data.PlusNoise(0.01, seed))];
        Problem<double>[] problems = [.. data.Select(easy.Problem.WithData)];

        IReadOnlyList<Recovery<double>> results = Lasso.SolveEach(problems);

        Assert.All(data, (y, i) => AssertSame(Lasso.Solve(easy.With(y)), results[i]));
        Assert.Empty(Lasso.SolveEach(problems[..0]));
        Assert.Throws<InvalidInputException>(() => new AnalysisCoSaMP { Cosparsity = 999 }.SolveEach(problems));
        Assert.Throws<OperationCanceledException>(() => Lasso.SolveEach(problems, null, new(canceled: true)));
    }

    [Fact]
    public void EveryOtherSettingIsKept()
    {
        Problem<double> first =
            Problems.Easy["dense"]().Problem with { Bounds = new(-1, 2), Noise = 0.5, Loss = Loss.Poisson };

        Problem<double> second = first.WithData(first.Data.Times(2));

        Assert.Equal(
            (first.Measurement, first.Analysis, first.IsReal, first.Bounds, first.Noise, first.Loss),
            (second.Measurement, second.Analysis, second.IsReal, second.Bounds, second.Noise, second.Loss));
        Assert.Throws<InvalidInputException>(() => first.WithData(Vector(1, 2, 3)));
    }

    [Fact]
    public void OtherGapsOrComplexDataAreSetUpAgain()
    {
        Case easy = Problems.Of(Gaussian(1, new(30, 50)), Problems.Steps(50, 3));
        var first = new Problem<double>(easy.Problem.Measurement, easy.Problem.Analysis, WithGap(3));
        Lasso.Solve(first);

        foreach (NdArray y in (NdArray[])[WithGap(4), easy.Data, Gaussian(2, new(30), isComplex: true), WithGap(3)])
        {
            AssertSame(
                Lasso.Solve(new Problem<double>(first.Measurement, first.Analysis, y)), Lasso.Solve(first.WithData(y)));
        }

        NdArray<double> WithGap(int row)
        {
            NdArray<double> y = easy.Data.Times(1);
            y.Values[row] = double.NaN;
            return y;
        }
    }

    [Fact]
    public void ACopyThatKnowsMoreOfTheSignalDoesNotTakeASetUpThatNoLongerFits()
    {
        static Problem<double> Make() => Problems.Easy["complex matrix, real signal"]().Problem with { IsReal = false };
        Func<Problem<double>, Problem<double>>[] changes =
            [same => same, each => each with { IsReal = true }, each => each with { Bounds = new(0, 1) }, same => same];
        Problem<double> first = Make();

        Assert.All(changes, change => AssertSame(Lasso.Solve(change(Make())), Lasso.Solve(change(first))));
    }

    [Fact]
    public void AnOperatorThatItsOwnerHasChangedIsSetUpAgain()
    {
        Case easy = Problems.Easy["dense"]();
        LinearOperator<double> current = easy.Problem.Measurement;
        LinearOperator<double> changing = LinearOperator.FromDelegates<double>(
            current.Domain, current.Range, (x, y) => current.Apply(x, y), (y, x) => current.ApplyAdjoint(y, x));
        var problem = new Problem<double>(changing, easy.Problem.Analysis, easy.Data);
        Lasso.Solve(problem);

        current = LinearOperator.Matrix<double>(Gaussian(9, new(current.Range.Count, current.Domain.Count)));

        AssertSame(Lasso.Solve(new Problem<double>(changing, problem.Analysis, easy.Data)), Lasso.Solve(problem));
    }

    [Fact]
    public void ASolveThatIsCancelledDuringTheSetUpLeavesItSoundForTheNext()
    {
        Case easy = Problems.Easy["opaque M"]();

        Assert.ThrowsAny<OperationCanceledException>(() => Lasso.Solve(easy.Problem, null, new(canceled: true)));

        AssertSame(Lasso.Solve(easy.With(easy.Data)), Lasso.Solve(easy.Problem.WithData(easy.Data)));
    }

    private static void AssertSame(Recovery<double> expected, Recovery<double> actual)
    {
        Assert.Equal(expected.Estimate.Values, actual.Estimate.Values);
        Assert.Equal((expected.Iterations, expected.Verdict), (actual.Iterations, actual.Verdict));
        Assert.Equal(expected.Warnings, actual.Warnings);
    }

    // A user's operator that notes a checksum of each vector that it is given.
    internal static LinearOperator<double> Recorded(LinearOperator<double> source, List<double> inputs)
    {
        return LinearOperator.FromDelegates(
            source.Domain, source.Range, Noting(source.Apply), Noting(source.ApplyAdjoint));

        LinearMap<double> Noting(LinearMap<double> map) => (x, result) =>
        {
            inputs.Add(x.ToArray().Select((value, i) => value * Math.Sqrt(i + 2)).Sum());
            map(x, result);
        };
    }
}
