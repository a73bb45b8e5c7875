using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

/// <summary>Problems with the newer parts, solved again, with other data, and on several threads.</summary>
[Collection("Threads")]
public sealed class IterativeSetupTests
{
    private static readonly Shape Plane = new(8, 9);
    private static readonly LinearOperator<double> Mixing =
        LinearOperator.Matrix<double>(Gaussian(1, new(60, 72)), Plane);
    private static readonly NdArray<double> Data = Mixing.Apply(Problems.Blocks(Plane)).PlusNoise(0.3);

    public static TheoryData<string, string> Pairs =>
        Engine.Pairs([.. Engine.Iterative, "l1"], ["gaussian", "weighted"]);

    [Theory]
    [MemberData(nameof(Pairs))]
    public void OtherDataRepeatNoCostlySetUpAndKeepTheirBits(string name, string term)
    {
        List<double> inputs = [];
        LinearOperator<double> measurement = SharedSetupTests.Recorded(Mixing, inputs);
        LinearOperator<double> analysis = SharedSetupTests.Recorded(FiniteDifferences.Of<double>(Plane), inputs);
        DataTerm<double> weights = Formulas.Term<double>(term, 60);
        Problem<double> Fresh(NdArray y) => new(measurement, y, Prior.L1(analysis) with { Weight = 0.5 })
        {
            DataTerm = weights,
            Start = Gaussian((int)(100 * RelativeError(y, Data)), Plane),
            LowerBounds = name == "l1" ? null : Problems.Blocks(Plane).Map(x => x - 0.1),
        };
        Solver solver = Engine.Named(name) is IterativeSolver iterative
            ? iterative with { MaxIterations = 5 }
            : new AnalysisL1 { MaxIterations = 5 };
        Problem<double> first = Fresh(Data), other = Fresh(Data.PlusNoise(1, seed: 2));
        solver.Solve(first);
        HashSet<double> earlier = [.. inputs.Where(input => input != 0)];
        (double[] Estimate, int Repeats) Solve(Problem<double> problem)
        {
            inputs.Clear();
            return ([.. solver.Solve(problem).Estimate.Values], inputs.Count(earlier.Contains));
        }

        (double[] shared, int few) = Solve(first.WithData(other.Data) with { Start = other.Start });
        (double[] own, int many) = Solve(other);

        // A few products remain, which show that the operators' owner has not changed them.
        Assert.Equal(own, shared);
        Assert.InRange(few, 0, 12);
        Assert.InRange(many, 60, int.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Engine.IterativeNames), MemberType = typeof(Engine))]
    public void AnOperatorThatItsOwnerHasChangedIsMeasuredAgain(string name)
    {
        LinearOperator<double> current = Mixing, analysis = FiniteDifferences.Of<double>(Plane);
        LinearOperator<double> changing = LinearOperator.FromDelegates<double>(
            current.Domain, current.Range, (x, y) => current.Apply(x, y), (y, x) => current.ApplyAdjoint(y, x));
        Solver solver = (IterativeSolver)Engine.Named(name) with { Weight = 1, MaxIterations = 9 };
        var problem = new Problem<double>(changing, analysis, Data);
        solver.Solve(problem);

        current = 30 * Mixing;

        Assert.Equal(
            solver.Solve(new Problem<double>(changing, analysis, Data)).Estimate.Values,
            solver.Solve(problem).Estimate.Values);
    }

    [Theory]
    [InlineData("l1")]
    [InlineData("state")]
    [InlineData("shrinkage")]
    [InlineData("steered")]
    [InlineData("goal")]
    [InlineData("cascade")]
    public void OneProblemOnSeveralThreadsKeepsItsBits(string name)
    {
        var problem = new Problem<double>(Mixing, Data, PriorNamed(name, Plane)) { Noise = 0.3 };
        Solver solver = IterativeSolver.For(problem) with { MaxIterations = 30 };

        IReadOnlyList<Recovery<double>> results =
            ThreadCount.With(3, () => solver.SolveEach([problem, problem, problem]));

        double[] alone = [.. solver.Solve(problem).Estimate.Values];
        Assert.All(results, result => Assert.Equal(alone, result.Estimate.Values.ToArray()));
    }

    // Each picture of a stack across the first and last axes, and each plane, must fare as it does alone.
    [Theory]
    [InlineData("shrinkage")]
    [InlineData("steered")]
    [InlineData("goal")]
    [InlineData("cascade")]
    public void APriorOfPicturesActsAlongAnyAxesOfAComplexSignal(string name)
    {
        NdArray<double> picture = Problems.Blocks(Plane).PlusNoise(0.1);
        NdArray<double> Stacked(NdArray<double> each) => Operators.Naive.Tabulate(
            new(2, Plane[0], 3, Plane[1]), at => each[at[1], at[3]]);
        NdArray<double> Solve(NdArray y, Prior<double> prior) => new ProximalGradient { MaxIterations = 40 }
            .Solve(new Problem<double>(LinearOperator.Identity<double>(y.Shape), y, prior) { Noise = 0.1 }).Estimate;
        var shape = new Shape(Plane[0], 3, Plane[1]);

        NdArray<double> all = Solve(
            new NdArray<double>(shape, [.. Stacked(picture).Values], isComplex: true),
            Prior.Along(shape, [0, 2], part => PriorNamed(name, part)));

        NdArray<double> expected = Stacked(Solve(picture, PriorNamed(name, Plane)));
        AssertClose(Vector([.. expected.Values]), Vector([.. all.Values]), 0.01);
    }

    [Theory]
    [MemberData(nameof(Engine.IterativeNames), MemberType = typeof(Engine))]
    public void ResultsHaveTheSameBitsAtAnyThreadCount(string name)
    {
        NdArray<float> y = Problems.Blocks(new(258, 257)).PlusNoise(0.1).ConvertTo<float>();
        y.Values[7] = float.NaN;
        Prior<float> Along(int axis) =>
            Prior.Along(y.Shape, [axis], part => Prior.L1(FiniteDifferences.Of<float>(part)));
        Solver solver = (IterativeSolver)Engine.Named(name) with { Weight = 0.1, MaxIterations = 4 };
        var problem = new Problem<float>(LinearOperator.Identity<float>(y.Shape), y, Along(0), Along(1))
        {
            DataTerm = DataTerm.Huber<float>(0.1),
            Bounds = new(0, 1.5),
        };
        float[] Estimate() => [.. solver.Solve(problem with { Setups = new() }).Estimate.Values];

        Assert.True(ThreadCount.With(1, Estimate).AsSpan().SequenceEqual(ThreadCount.With(3, Estimate)));
    }

    private static Prior<double> PriorNamed(string name, Shape shape) => name switch
    {
        "l1" => Prior.L1(FiniteDifferences.Of<double>(shape)),
        "state" => new Buffered<double>(shape),
        "shrinkage" => Prior.Shrinkage<double>(shape),
        "steered" => Prior.SteeredVariation<double>(shape),
        _ => Prior.Learned<double>(name == "goal" ? PictureModel.Goal : PictureModel.Cascade, shape),
    };
}
