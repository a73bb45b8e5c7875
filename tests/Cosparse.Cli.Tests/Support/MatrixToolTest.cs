using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli.Tests;

/// <summary>Runs <c>recover</c> on one problem with an explicit matrix.</summary>
public abstract class MatrixToolTest : ToolTest
{
    protected const string Problem = "./y.npy --matrix ./m.npy";

    /// <summary>The estimate from the last run.</summary>
    protected NdArray<double> Estimate => ArrayFile.Read(Folder["x.npy"]).ConvertTo<double>();

    /// <summary>Saves M, and y as a sensor makes it of Mx.</summary>
    protected void Measure(NdArray matrix, NdArray x, Func<NdArray<double>, NdArray>? sensor = null)
    {
        NdArray<double> exact = Signals.Times(matrix, x);
        Save("m.npy", matrix);
        Save("y.npy", sensor?.Invoke(exact) ?? exact);
    }

    protected JsonElement Solve(string options) => Report($"recover {Problem} {options} -o ./x.npy");

    protected double ErrorOf(string options, NdArray truth) =>
        new Quality(Recover($"{Problem} {options}"), truth).RelativeError;

    protected static double ParameterOf(JsonElement report, string name) =>
        report.GetProperty("parameters").GetProperty(name).GetDouble();

    /// <summary>The run must end with exit code 2, no file, and one line that holds the cause and the remedy.</summary>
    protected void AssertRefused(string options, string cause, string remedy)
    {
        string[] before = Folder.Contents;
        Ending ending = Run($"recover {Problem} {options} -o ./x.npy --json");
        Assert.Equal((2, ""), (ending.Code, ending.Output));
        Assert.Matches($@"^cosparse: .*{cause}.*{remedy}.*\r?\n\z", ending.Error);
        Assert.Equal(before, Folder.Contents);
    }
}
