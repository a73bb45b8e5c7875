using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Solvers;

/// <summary>Weights that are chosen from the data.</summary>
public sealed class WeightChoiceTests
{
    private const double Noise = 0.1;

    private static readonly NdArray<double> Truth = Problems.Blocks(new(12, 12));
    private static readonly LinearOperator<double> Mixing =
        LinearOperator.Matrix<double>(Gaussian(1, new(120, 144)).Times(1 / 12.0), Truth.Shape);

    private static readonly Prior<double> Variation = Prior.L1(FiniteDifferences.Of<double>(Truth.Shape));

    public static TheoryData<string, string> Pairs => Engine.Pairs(Engine.Iterative, ["known", "unknown"]);

    public static TheoryData<string, string> Priors => Engine.Pairs(
        ["proximal", "smooth", "shrinkage", "steered", "goal", "cascade"], ["known", "unknown"]);

    [Theory]
    [MemberData(nameof(Pairs))]
    public void NoChoiceDependsOnUnits(string solver, string noise) =>
        AssertFreeOfUnits(Engine.Named(solver), Variation, noise == "known", offset: 1e4);

    [Theory]
    [MemberData(nameof(Priors))]
    public void NorDoesItUnderAnyPrior(string prior, string noise) => AssertFreeOfUnits(
        new AutomaticSolver(),
        prior switch
        {
            "proximal" => new Sparsity<double>(Truth.Shape),
            "smooth" => new Ridge<double>(Truth.Shape),
            "shrinkage" => Prior.Shrinkage<double>(Truth.Shape),
            "steered" => Prior.SteeredVariation<double>(Truth.Shape),
            "goal" => Prior.Learned<double>(Cosparse.Learning.PictureModel.Goal, Truth.Shape),
            _ => Prior.Learned<double>(Cosparse.Learning.PictureModel.Cascade, Truth.Shape),
        },
        noise == "known",
        offset: prior is "proximal" or "smooth" ? 0 : 100);

    [Theory]
    [MemberData(nameof(Pairs))]
    public void TheWeightIsNearTheBestOne(string solver, string noise) => AssertNearBest(
        solver,
        new(Mixing, Mixing.Apply(Truth).PlusNoise(Noise), Variation) { Noise = noise == "known" ? Noise : null });

    // A third of them have the weight zero and hold garbage. That must not count as a fit without error.
    [Theory]
    [InlineData(0.01)]
    [InlineData(null)]
    public void SoItIsUnderWeightedMeasurements(double? noise)
    {
        LinearOperator<double> twice = LinearOperator.Stack(Mixing, Mixing);
        double[] weights = [.. Enumerable.Range(0, 240).Select(row => 0.01 * (row % 3))];
        double[] clean = [.. twice.Apply(Truth).Values], errors = [.. Gaussian(3, new(240)).Values];
        NdArray y =
            Vector([.. clean.Select((z, i) => i % 3 == 0 ? 1e9 : z + (0.01 * errors[i] / Math.Sqrt(weights[i])))]);

        Recovery<double> result = AssertNearBest(
            "admm", new(twice, y, Variation) { DataTerm = DataTerm.Gaussian<double>(Vector(weights)), Noise = noise });

        Assert.InRange(result.Parameters["noise"], 0.007, 0.014);
    }

    [Fact]
    public void SoItIsWhereManyMeasurementsAreClipped() => AssertNearBest(
        "primal-dual",
        new(LinearOperator.Identity<double>(Truth.Shape), Truth.PlusNoise(Noise).Map(y => Math.Max(y, 0)), Variation)
        {
            Loss = Loss.Clipped,
            Noise = Noise,
        });

    [Fact]
    public void AUsersDataTermKeepsTheNoiseLevelsMeaning()
    {
        var plain = new Problem<double>(Mixing, Mixing.Apply(Truth).PlusNoise(Noise), Variation) { Noise = Noise };

        AssertClose(
            new ProximalGradient().Solve(plain).Estimate,
            new ProximalGradient().Solve(plain with { DataTerm = new Squares<double>() }).Estimate,
            0.01);
    }

    private static Recovery<double> AssertNearBest(string solver, Problem<double> problem)
    {
        Recovery<double> result = Engine.Named(solver).Solve(problem);

        double best = Enumerable.Range(-3, 7).Min(octave => RelativeError(
            new PrimalDual { Weight = Math.ScaleB(result.Parameters["weight"], octave), Tolerance = 1e-3 }
                .Solve(problem).Estimate,
            Truth));
        AssertClose(Truth, result.Estimate, 1.2 * best);
        Assert.Empty(result.Warnings);
        return result;
    }

    private static void AssertFreeOfUnits(Solver solver, Prior<double> prior, bool isKnown, double offset)
    {
        NdArray<double> usual = Estimate(1, 1, 0);

        AssertClose(usual, Estimate(3e-7, 1, 0), 0.03);
        AssertClose(usual, Estimate(prior is Ridge<double> ? 1e-40 : 1e-11, 1, 0), 0.03);
        AssertClose(usual, Estimate(7e8, 3e4, 0), 0.03);
        AssertClose(usual, Estimate(1, 1, offset), 0.03);

        NdArray<double> Estimate(double unit, double gain, double level)
        {
            NdArray y = Mixing.Apply(Truth.Map(x => x + level)).PlusNoise(Noise).Times(unit);
            var problem = new Problem<double>(gain * Mixing, y, prior) { Noise = isKnown ? unit * Noise : null };
            return solver.Solve(problem).Estimate.Map(x => (x * gain / unit) - level);
        }
    }
}
