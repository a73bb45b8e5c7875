using System.Diagnostics;
using System.Text.Json;

namespace Cosparse.Cli.Tests;

/// <summary>What holds for every command.</summary>
public sealed class ShellTests : ToolTest
{
    private const string Denoise = "recover ./y.npy --weight 12.5 -o ./x.npy";

    public ShellTests() => Save("y.npy", Signals.Noisy(Signals.Box, 10));

    [Fact]
    public void TheReportHasThePromisedFields()
    {
        JsonElement report = Report(Denoise);
        Assert.Equal(
            [
                "solver", "converged", "iterations", "residual", "verified", "verdict", "tried", "parameters",
                "seconds", "warnings", "warningCodes",
            ],
            report.EnumerateObject().Select(field => field.Name));
        Assert.Equal("l1", report.GetProperty("solver").GetString());
        Assert.Equal(12.5, report.GetProperty("parameters").GetProperty("weight").GetDouble(), 1e-12);
    }

    [Theory]
    [InlineData("l1")]
    [InlineData("grampa --omega 1")]
    [InlineData("aiht --cosparsity 500")]
    public void TheIterationsCanBeLimited(string solver)
    {
        JsonElement report = Report($"recover ./y.npy --noise 10 --solver {solver} --iterations 1 -o ./x.npy");
        Assert.Equal(1, report.GetProperty("iterations").GetInt32());
    }

    [Fact]
    public void AnyTextSurvivesInJson()
    {
        const string Text = "\"a\\b\"\n\u001b ℓ 😀";
        string json = new Report().Add(Text, Text).ToString();
        Assert.Equal(Text, JsonElement.Parse(json).GetProperty(Text).GetString());
    }

    [Fact]
    public void ABarIsDrawnOnlyOnATerminalAndQuietSaysNothing()
    {
        Assert.Matches(@"^\[[#.]+\]", Run(Denoise, isInteractive: true).Error);
        Assert.StartsWith("l1 converged", Run(Denoise).Error);
        Assert.Equal(new Ending(0, "", ""), Run($"{Denoise} --quiet", isInteractive: true));
    }

    [Fact]
    public void AFilesNameCannotControlTheTerminal() =>
        Assert.StartsWith("cosparse: ?[2J.npy: ", Run("compare \u001b[2J.npy ./y.npy").Error);

    [Fact]
    public void AnInterruptedRunLeavesTheOldOutput()
    {
        File.WriteAllText(Folder["x.npy"], "old");
        Assert.Equal(130, Run(Denoise, isInterrupted: true).Code);
        Assert.Equal("old", File.ReadAllText(Folder["x.npy"]));
        Assert.Equal(["x.npy", "y.npy"], Folder.Contents);
    }

    [Fact]
    public async Task AnotherLocaleAndThreadCountGiveTheSameBytes()
    {
        Save("y.npy", Signals.Noisy(Signals.Of(new(200, 300), i => i % 300 < 100 ? 0 : 100), 10));
        Report($"{Denoise} --threads 3");
        byte[] expected = File.ReadAllBytes(Folder["x.npy"]);
        File.Delete(Folder["x.npy"]);

        var start = new ProcessStartInfo("dotnet", [typeof(Tool).Assembly.Location, .. Words($"{Denoise} --threads 1")])
        {
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        };
        using Process process = Process.Start(start);
        string message = await process.StandardError.ReadToEndAsync(TestContext.Current.CancellationToken);
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.Contains("weight 12.5", message);
        Assert.Equal(expected, File.ReadAllBytes(Folder["x.npy"]));
    }
}
