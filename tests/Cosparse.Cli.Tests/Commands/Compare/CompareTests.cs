using System.Text.Json;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

public sealed class CompareTests : ToolTest
{
    /// <summary>The figures are scikit-image's, with Gaussian weights, sigma 1.5 and no sample covariance.</summary>
    [Theory]
    [InlineData(24.746681401, 0.871205112, 90)]
    [InlineData(24.867444999, 0.968790326, 23, 31)]
    [InlineData(24.867444999, 0.984135094, 23, 31, 3)]
    [InlineData(24.866000743, 0.983576569, 12, 13, 14)]
    public void AgreesWithScikitImage(double psnr, double mssim, params int[] sizes)
    {
        var shape = new Shape(sizes);
        Save("a.npy", Signals.Of(shape, i => (i * 7 % 200) + (i * i % 31)));
        Save("b.npy", Signals.Of(shape, i => i * 7 % 200).ConvertTo<byte>());
        JsonElement report = Report("compare ./a.npy ./b.npy");
        Assert.Equal(psnr, report.GetProperty("psnr").GetDouble(), 1e-8);
        Assert.Equal(mssim, report.GetProperty("mssim").GetDouble(), 1e-8);
    }

    [Theory]
    [InlineData(1, "", 160)]
    [InlineData(1e-9, "", 160e-9)]
    [InlineData(1, "--peak 1000", 1000)]
    public void TakesThePeakFromTheReferenceUnlessTold(double scale, string option, double peak)
    {
        Save("a.npy", Signals.Map(Signals.Box, value => scale * (value + 16)));
        Save("b.npy", Signals.Map(Signals.Box, value => scale * value));
        JsonElement report = Report($"compare ./a.npy ./b.npy {option}");
        Assert.Equal(peak, report.GetProperty("parameters").GetProperty("peak").GetDouble(), 1e-9 * peak);
        Assert.Equal(20 * Math.Log10(peak / (16 * scale)), report.GetProperty("psnr").GetDouble(), 1e-9);
    }

    [Fact]
    public void CountsAWrongPhaseAsErrorButNotAsStructure()
    {
        NdArray<double> spectrum = Signals.Spectrum(Signals.Box);
        Save("a.npy", Signals.Map(spectrum, value => -value));
        Save("b.npy", spectrum);
        JsonElement report = Report("compare ./a.npy ./b.npy");
        Assert.Equal(2, report.GetProperty("relativeError").GetDouble(), 1e-12);
        Assert.Equal(1, report.GetProperty("mssim").GetDouble(), 1e-12);
    }

    [Fact]
    public void LeavesOutMissingEntriesAndReportsNoInfinity()
    {
        Save("a.npy", Signals.Of(new(40), i => i == 5 ? double.NaN : Signals.Steps.Values[i]));
        Save("b.mat", Signals.Steps);
        JsonElement report = Report("compare ./a.npy ./b.mat");
        Assert.Equal(JsonValueKind.Null, report.GetProperty("psnr").ValueKind);
        Assert.Equal(1, report.GetProperty("mssim").GetDouble(), 1e-12);
        Assert.Contains("NaN", report.GetProperty("warnings")[0].GetString());
    }

    [Fact]
    public void PrintsItsFiguresEvenWhenNoWindowFits()
    {
        Save("a.npy", new NdArray<double>(new(2), [3, 5]));
        Save("b.npy", new NdArray<double>(new(2), [3, 4]));
        Ending ending = Run("compare ./a.npy ./b.npy");
        Assert.Contains("Relative error  0.2", ending.Output);
        Assert.Contains("MSSIM needs 11", ending.Error);
    }
}
