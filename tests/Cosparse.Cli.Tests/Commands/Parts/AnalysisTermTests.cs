using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Cli.Tests;

/// <summary>The axes, weight and spacing of <c>--analysis</c>.</summary>
public sealed class AnalysisTermTests : MatrixToolTest
{
    private static readonly Shape Volume = new(5, 6, 7);

    private static readonly NdArray<double> Noisy = Signals.Noisy(Signals.Of(Volume, i => i / 50), 0.3);

    private static readonly Dictionary<string, Func<LinearOperator<double>>> Meanings = new()
    {
        ["--analysis diff@0,1 --analysis diff@2=0.5"] = SpaceAndTime,
        ["--analysis diff@1,0 --analysis 0.5*diff@2 --analysis cosine=0"] = SpaceAndTime,
        ["--analysis diff@0,1 --analysis diff@2 --spacing 1,1,2"] = SpaceAndTime,
        ["--analysis diff@0,1 --analysis ./d=2@1.npy@2=5e-1"] = SpaceAndTime,
        ["--analysis diff2@0,2 --spacing 2,1,1"] = () =>
            FiniteDifferences.SecondOrder<double>(Volume, [0, 2], [2, 1, 1]),
        ["--analysis cosine:2@1=3"] = () => 3 * CosineFrame.Of<double>(Volume, 2, axes: [1]),
        ["--analysis wavelet:db2:1@0,2"] = () => Wavelets.OrthogonalAlong<double>(Volume, [0, 2], 2, 1),
        ["--analysis undecimated:db1@2"] = () => Wavelets.UndecimatedAlong<double>(Volume, [2], 1),
    };

    public static TheoryData<string> Lines => [.. Meanings.Keys];

    [Theory]
    [MemberData(nameof(Lines))]
    public void TheOptionsMeanTheLibrarysOperator(string options)
    {
        Save("y.npy", Noisy);
        Save("d=2@1.npy", Signals.Differences(7).ConvertTo<double>());
        var problem = new Problem<double>(LinearOperator.Identity<double>(Volume), Meanings[options](), Noisy);

        Recovery<double> expected =
            new AnalysisL1 { Weight = 0.2 }.Solve(problem, null, TestContext.Current.CancellationToken);

        AssertClose(expected.Estimate, Recover($"./y.npy --weight 0.2 {options}"), 1e-4);
    }

    [Theory]
    [InlineData("--analysis diff@1", "diff@1", "no axis 1")]
    [InlineData("--analysis identity@-1", "identity@-1", "no axis -1")]
    [InlineData("--analysis cosine@0,0", "Axis 0", "twice")]
    [InlineData("--analysis diff=-1", "weight of zero or more", "diff=-1")]
    [InlineData("--analysis -2*diff", "weight of zero or more", "diff")]
    [InlineData("--analysis diff=0", "a weight above zero", "some term")]
    [InlineData("--analysis diff@x", "diff@x", "diff@0,1=0.5")]
    [InlineData("--analysis cosine:3", "even side", "not 3")]
    [InlineData("--spacing 0", "--spacing", "above zero")]
    [InlineData("--spacing 1,2", "a spacing for each", "not 2")]
    [InlineData("--spacing 2 --analysis identity", "--spacing serves only", "leave it out")]
    public void NonsenseIsRefused(string options, string cause, string remedy)
    {
        Measure(Signals.Gaussian(20, 40), Signals.Steps);
        AssertRefused(options, cause, remedy);
    }

    [Fact]
    public void AMatrixWithASuffixIsStillAnInput()
    {
        Measure(Signals.Gaussian(20, 40), Signals.Steps);
        Save("x.npy", Signals.Differences(40).ConvertTo<double>());
        AssertRefused("--analysis ./x.npy@0=2", "would replace this input", "another output");
    }

    private static LinearOperator<double> SpaceAndTime() => LinearOperator.Stack(
        FiniteDifferences.Along<double>(Volume, [0, 1]), 0.5 * FiniteDifferences.Along<double>(Volume, [2]));
}
