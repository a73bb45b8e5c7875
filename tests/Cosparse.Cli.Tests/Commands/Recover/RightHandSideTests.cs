using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

/// <summary><c>recover</c> on many sets of measurements at once.</summary>
public sealed class RightHandSideTests : MatrixToolTest
{
    private static readonly NdArray<double> Matrix = Signals.Gaussian(20, 40);
    private static readonly NdArray<double> Exact = Signals.Times(Matrix, Signals.Steps);

    public RightHandSideTests() => Save("m.npy", Matrix);

    [Theory]
    [InlineData("first", "")]
    [InlineData("last", "--precision single")]
    [InlineData("last", "--threads 1 --solver gap")]
    public void EachEstimateAndVerdictIsThatOfASolveOfItsOwn(string axis, string options)
    {
        NdArray<double>[] data = [WithGap(Exact), Signals.Noisy(Exact, 0.1), Signals.Map(Exact, value => -3 * value)];
        (NdArray<double> Estimate, JsonElement Report)[] alone = [.. data.Select(y => SolveFor(y, options))];

        (NdArray<double> all, JsonElement report) = SolveFor(Stack(axis, data), options);

        NdArray<double> expected = Stack(axis, [.. alone.Select(one => one.Estimate)]);
        Assert.Equal(expected.Shape, all.Shape);
        Assert.Equal(expected.Values, all.Values);
        Assert.Equal((axis, false), ($"{report.GetProperty("rhsAxis")}", report.GetProperty("verified").GetBoolean()));
        Assert.All(report.GetProperty("rightHandSides").EnumerateArray(), (each, i) => Assert.All(
            each.EnumerateObject(),
            field => Assert.Equal($"{alone[i].Report.GetProperty(field.Name)}", $"{field.Value}")));
    }

    [Fact]
    public void AWarningIsGivenOnceAndSaysWhichItConcerns()
    {
        NdArray<double> gap = WithGap(Exact);
        Save("y.npy", Stack("first", [gap, Exact, gap, gap, WithGap(gap, row: 5), Exact]));

        Ending ending = Run($"recover {Problem} -o ./x.npy");

        Assert.Contains("Took the first axis for 6 right-hand sides", ending.Error);
        Assert.Contains(
            "For right-hand sides 0, 2 to 4 (as worded for 0): 1 of the 20 measurements are NaN",
            Assert.Single(ending.Error.Split('\n'), line => line.Contains("warning")));
    }

    [Fact]
    public void WhereBothAxesFitTheFlagDecides()
    {
        NdArray<double>[] data = [.. Enumerable.Range(1, 20).Select(n => Signals.Map(Exact, value => n * value))];
        NdArray<double>[] truth = [.. Enumerable.Range(1, 20).Select(n => Signals.Map(Signals.Steps, x => n * x))];
        Save("y.npy", Stack("last", data));

        AssertRefused("", "either the first or the last axis", "--rhs-axis first or --rhs-axis last");
        AssertClose(Stack("last", truth), Recover($"{Problem} --rhs-axis last"), 1e-9);
    }

    [Theory]
    [InlineData(20, 1)]
    [InlineData(1, 20)]
    [InlineData(4, 5)]
    public void DataThatFitAsOneRightHandSideAreOne(int rows, int columns)
    {
        (NdArray<double> x, JsonElement report) = SolveFor(Exact.Reshape(new(rows, columns)), "");

        Assert.Equal(Signals.Steps.Shape, x.Shape);
        Assert.False(report.TryGetProperty("rhsAxis", out _));
    }

    [Theory]
    [InlineData("first")]
    [InlineData("last")]
    public void FullGridsOfComplexSamplesAreFound(string axis)
    {
        NdArray<double>[] truth = [Signals.Box, Signals.Map(Signals.Box, value => 100 - value)];
        Save("k.npy", Stack(axis, [.. truth.Select(Signals.Spectrum)]));
        Save("mask.npy", Signals.Of(Signals.Box.Shape, i => i % 3 == 0 ? 0 : 1));

        AssertClose(Stack(axis, truth), Recover("./k.npy --fourier-mask ./mask.npy --real"), 1e-6);
    }

    [Fact]
    public void WithNoOperatorOnlyTheFlagMakesSeriesOfAPicturesRows()
    {
        NdArray<double>[] rows = [Signals.Noisy(Signals.Steps, 0.1), Signals.Map(Signals.Steps, value => -value)];
        Save("rows.npy", Stack("first", rows));
        Save("row.npy", rows[0]);
        double[] alone = [.. Recover("./row.npy --weight 0.3").ConvertTo<double>().Values];

        Assert.Equal(alone, Recover("./rows.npy --weight 0.3 --rhs-axis first").ConvertTo<double>().Values[..40]);
        Assert.NotEqual(alone, Recover("./rows.npy --weight 0.3").ConvertTo<double>().Values[..40].ToArray());
    }

    [Fact]
    public void EachHasItsOwnStartAndVariance()
    {
        const string Options = "--omega 1 --iterations 5 --start ./start.npy --variance ./v.npy";
        NdArray<double> y = Signals.Noisy(Exact, 0.1);
        NdArray<double>[] starts = [Signals.Steps, Signals.Map(Signals.Steps, value => -value)];
        NdArray<double> VarianceFrom(NdArray<double> data, NdArray<double> start)
        {
            Save("start.npy", start);
            SolveFor(data, Options);
            return ArrayFile.Read(Folder["v.npy"]).ConvertTo<double>();
        }

        Assert.Equal(
            Stack("last", [.. starts.Select(start => VarianceFrom(y, start))]).Values,
            VarianceFrom(Stack("last", [y, y]), Stack("last", starts)).Values);
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        Save("y.npy", Stack("first", [Exact, Signals.Map(Exact, _ => double.NaN), Exact]));
        AssertRefused("", "y.npy.*right-hand side 1: ", "all are missing");
        AssertRefused("--rhs-axis last", "the shape 3,", "gives 20 values");
        AssertRefused("--rhs-axis 2", "--rhs-axis", "first, last");

        Save("y.npy", Exact);
        AssertRefused("--rhs-axis first", "y.npy: --rhs-axis", "two axes");
    }

    private static NdArray<double> WithGap(NdArray<double> y, int row = 3) =>
        Signals.Of(y.Shape, i => i == row ? double.NaN : y.Values[i]);

    private static NdArray<double> Stack(string axis, NdArray<double>[] parts)
    {
        (int[] sizes, int count, int each) = ([.. parts[0].Shape.Sizes], parts.Length, parts[0].Shape.Count);
        return Signals.Of(axis == "first" ? new([count, .. sizes]) : new([.. sizes, count]), Entry, parts[0].IsComplex);

        double Entry(int place)
        {
            (int plane, int i) = Math.DivRem(place, count * each);
            (int part, int entry) = axis == "first" ? (i / each, i % each) : (i % count, i / count);
            return parts[part].Values[(plane * each) + entry];
        }
    }

    private (NdArray<double> Estimate, JsonElement Report) SolveFor(NdArray y, string options)
    {
        Save("y.npy", y);
        JsonElement report = Solve(options);
        return (Estimate, report);
    }
}
