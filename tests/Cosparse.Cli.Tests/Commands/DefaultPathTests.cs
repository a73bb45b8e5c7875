using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

/// <summary>
/// Holds each task's defaults to what an earlier build made of small inputs. <c>Fixtures/Defaults/record.py</c> records
/// that again, for a default that is changed on purpose.
/// </summary>
public sealed class DefaultPathTests : ToolTest
{
    // The last digits depend on the processor's vector width, and may move the iteration at which a run ends.
    private const double Tolerance = 1e-4, IterationSlack = 0.2;

    // L-BFGS magnifies rounding where M is ill-conditioned: one build's outputs differ by 3e-3 between widths.
    private const double SensitiveTolerance = 1e-2;

    public static TheoryData<string> Names => [.. Paths.Keys];

    private static Dictionary<string, string> Paths =>
        File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Defaults", "paths.txt"))
            .Select(line => line.Split(' ', 2)).ToDictionary(words => words[0], words => words[1]);

    [Theory]
    [MemberData(nameof(Names))]
    public void ADefaultGivesItsRecordedOutputInAsManyIterations(string name)
    {
        CopyFixtures("Defaults");

        int iterations = Report($"{Paths[name].Replace("@", "./recorded.npz:")} -o ./x.npy")
            .GetProperty("iterations").GetInt32();

        bool isSensitive = name is "deblur-goal" or "recover-goal";
        AssertClose(Recorded(name), ArrayFile.Read(Folder["x.npy"]), isSensitive ? SensitiveTolerance : Tolerance);
        double expected = Recorded($"{name}-iterations").ConvertTo<double>().Values[0];
        Assert.InRange(iterations, (1 - IterationSlack) * expected, (1 + IterationSlack) * expected);
    }

    private NdArray Recorded(string name) => ArrayFile.Read(Folder[$"recorded.npz:{name}"]);
}
