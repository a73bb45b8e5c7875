using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

public sealed class GrampaOptionTests : MatrixToolTest
{
    private const double Noise = 0.1;

    public GrampaOptionTests() =>
        Measure(Signals.Gaussian(30, 40), Signals.Steps, exact => Signals.Noisy(exact, Noise));

    [Fact]
    public void TheVarianceHasTheSizeOfTheSquaredError()
    {
        JsonElement report = Solve($"--noise {Noise} --variance ./v.npy");

        NdArray<double> variance = ArrayFile.Read(Folder["v.npy"]).ConvertTo<double>();
        double squaredError = Math.Pow(Vectors<double>.Distance(Estimate.Values, Signals.Steps.Values), 2);
        Assert.Equal("grampa", report.GetProperty("solver").GetString());
        Assert.Equal(Signals.Steps.Shape, variance.Shape);
        Assert.All(variance.Values.ToArray(), value => Assert.True(value > 0));
        Assert.InRange(Vectors<double>.Sum(variance.Values) / squaredError, 0.2, 5);
    }

    [Fact]
    public void TheVarianceIsLargerWherePixelsAreMissing()
    {
        NdArray<double> noisy = Signals.Noisy(Signals.Box, 5);
        Save("holes.npy", Signals.Of(noisy.Shape, i => i % 5 == 0 ? double.NaN : noisy.Values[i]));

        AssertClose(Signals.Box, Recover("./holes.npy --noise 5 --variance ./v.npy"), 0.15);

        ILookup<bool, double> byAbsence = ArrayFile.Read(Folder["v.npy"]).ConvertTo<double>().Values.ToArray()
            .Index().ToLookup(pixel => pixel.Index % 5 == 0, pixel => pixel.Item);
        Assert.True(byAbsence[true].Average() > byAbsence[false].Average());
    }

    [Theory]
    [InlineData("grampa", true)]
    [InlineData("l1", false)]
    public void ThePlotShowsTheUncertaintyWhereThereIsOne(string solver, bool hasPanel)
    {
        Solve($"--solver {solver} --plot ./p.png");
        Shape shape = ArrayFile.Read(Folder["p.png"]).Shape;
        Solve("--solver gap --plot ./p.png");
        Shape single = ArrayFile.Read(Folder["p.png"]).Shape;

        Assert.Equal(hasPanel ? 2 : 1, (double)shape.Count / single.Count, 0.1);
    }

    [Fact]
    public void OmegaIsUsedAsGivenAndOtherwiseChosenAndReported()
    {
        double chosen = ParameterOf(Solve($"--solver grampa --noise {Noise}"), "omega");
        NdArray<double> tuned = Estimate;

        Assert.Equal(chosen, ParameterOf(Solve($"--omega {chosen} --noise {Noise}"), "omega"));
        AssertClose(tuned, Estimate, 1e-3);
        AssertClose(Signals.Steps, tuned, 0.2 * ErrorOf($"--omega -2 --noise {Noise}", Signals.Steps));
    }

    [Fact]
    public void AWeightGivesTheSolutionOfTheLasso()
    {
        Assert.Equal("l1", Solve("--weight 2").GetProperty("solver").GetString());
        NdArray<double> lasso = Estimate;

        Assert.Equal(2, ParameterOf(Solve("--solver grampa --weight 2"), "weight"));
        AssertClose(lasso, Estimate, 1e-3);
    }

    [Fact]
    public void ASupportIsKeptAndMakesUpForMissingMeasurements()
    {
        NdArray<double> truth = Signals.Of(new(60), i => i is >= 20 and < 35 ? 1 + (i / 3 % 3) : 0);
        Measure(Signals.Gaussian(14, 60), truth, exact => Signals.Noisy(exact, 0.01));
        Save("support.npy", truth.ConvertTo<byte>());
        double without = ErrorOf("--solver grampa --noise 0.01", truth);

        Assert.InRange(ErrorOf("--support ./support.npy --noise 0.01", truth), 0, Math.Min(0.01, 0.1 * without));
        Assert.Equal(truth.Values.ToArray().Select(Math.Sign), Estimate.Values.ToArray().Select(Math.Sign));
    }

    [Fact]
    public void TheDampingAndTheToleranceReachTheSolver()
    {
        int Iterations(string options) =>
            Solve($"--omega 4 --noise {Noise} {options}").GetProperty("iterations").GetInt32();

        Assert.Equal(0.25, ParameterOf(Solve($"--damping 0.25 --noise {Noise}"), "damping"));
        AssertClose(Signals.Steps, Estimate, 0.02);
        Assert.True(Iterations("--tolerance 1e-3") < Iterations("--tolerance 1e-5"));
    }

    [Fact]
    public void EachColourStartsFromItsOwnChannel()
    {
        NdArray<double> picture = Signals.Of(new(12, 12, 3), i => (i % 3 * 40) + (i / 3 % 12 < 6 ? 10 : 60));
        NdArray<double> guess = Signals.Map(picture, level => 2 * level);
        Save("colour.npy", picture);
        Save("guess.npy", guess);

        // So much damping leaves x where it started.
        AssertClose(
            guess, Recover("./colour.npy --start ./guess.npy --noise 1 --omega 1 --damping 1e-6 --iterations 1"), 1e-4);
    }

    [Theory]
    [InlineData("--damping 1.5", "damping", "at most 1")]
    [InlineData("--damping 0", "--damping needs a number", "above 0")]
    [InlineData("--start ./m.npy", "start is 30×40 real", "the signal is 40 real")]
    [InlineData("--loss poisson --gain 2 --omega 1", "grampa cannot serve the poisson loss with a gain", "Use l1")]
    [InlineData("--variance ./v.npy --solver gap", "gap cannot serve --variance", "Use grampa or auto")]
    [InlineData("--variance ./v.npy --weight 1", "has no --variance", "Leave one out")]
    [InlineData("--omega 1 --weight 1", "one prior", "ω for the MMSE form, a weight for the MAP form")]
    [InlineData("--omega NaN", "--omega needs a number", "such as -0.5")]
    [InlineData("--solver grampa --weight 0", "weight", "above")]
    [InlineData("--support ./m.npy", "support has the shape 30×40", "the signal has 40")]
    [InlineData("--support ./absent.npy", "absent.npy", "no such file")]
    public void ASettingThatCannotBeMetIsRefused(string options, string cause, string remedy) =>
        AssertRefused(options, cause, remedy);
}
