using System.Text.Json;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

/// <summary>Holds the tool to <c>Fixtures/surface.txt</c>. Every test's report is checked for new fields too.</summary>
public sealed class SurfaceTests : FolderTest
{
    private const string Goal = "./in/b.npy --model goal --iterations 1 -o ./out.npy";
    private const string Recovery = "recover ./y.npy --matrix ./m.npy -o ./out.npy";

    /// <summary>Between them, they bring out every field that is not listed as rare.</summary>
    private static readonly string[] Runs =
    [
        "demo --lines 60 -o ./demo",
        $"{Recovery} --solver asp --cosparsity 37",
        $"{Recovery} --solver icde-l2",
        $"{Recovery} --omega 1 --iterations 3",
        $"{Recovery} --weight 1",
        "recover ./small.npy --rhs-axis first --weight 1 -o ./out.npy",
        "recover ./in/b.npy --model goal -o ./out.npy",
        $"denoise {Goal}",
        $"inpaint {Goal} --mask ./mask.npy",
        $"upscale {Goal} --factor 1",
        $"deblur {Goal} --psf gaussian:0.5",
        "mri ./k.cfl --iterations 1 -o ./out.npy",
        "ct ./in/b.npy --center 10 --weight 1 --iterations 1 -o ./out.npy",
        "trend ./series.csv -o ./out.csv",
        "trend ./series.csv --weight 1 -o ./out.csv",
        "learn ./in --patch-size 2 --iterations 1 -o ./out.npz",
        "learn ./large.png --kind cascade --levels 0 --filters 16 --batch 1 --iterations 1 -o ./out.npz",
        "inspect --shape 6 --matrix ./small.npy --cosparsity 4",
        "inspect ./step.npy --matrix ./small.npy --all",
        "compare ./in/a.png ./in/b.npy",
        "convert ./in/a.png -o ./out.npy",
        "convert ./in/a.png ./absent.png -o ./folder",
        "phase -o ./out.csv --solver gap --grid 1 --trials 1 --length 8",
        "reproduce",
        "reproduce nam-wavelet -o ./results",
    ];

    [Fact]
    public void TheCommandsOptionsAndValuesAreThoseListed()
    {
        string[] found = [.. Tool.Root().Subcommands.Append(Tool.Root()).SelectMany(Surface.Of)];
        string[] listed = [.. Surface.OfKinds("argument", "required", "option", "switch", "alias", "value")];
        Surface.AssertNone(found.Except(listed), "not in surface.txt");
        Surface.AssertNone(listed.Except(found), "gone from the tool");
    }

    [Fact]
    public void EveryListedFieldIsReported()
    {
        SaveInputs();
        List<string> found = [];
        foreach (string line in Runs)
        {
            Ending ending = Run($"{line} --json");
            Assert.True(ending.Output != "", $"{line}: {ending.Error}");
            (string command, var report) = (line.Split(' ')[0], JsonElement.Parse(ending.Output));
            Surface.AssertListed(command, report);
            found.AddRange(Surface.Of(command, report));
        }

        Surface.AssertNone(Surface.OfKinds("field").Except(found), "gone from the reports");
    }

    private void SaveInputs()
    {
        Save("m.npy", Signals.Gaussian(20, 40));
        Save("y.npy", Signals.Times(Signals.Gaussian(20, 40), Signals.Steps));
        Save("small.npy", Signals.Gaussian(5, 6));
        Save("step.npy", new NdArray<double>(new(6), [1, 1, 1, 3, 3, 3]));
        Save("mask.npy", Signals.Of(new(20, 20), i => i == 210 ? 1 : 0));
        Save("large.png", Picture(1, side: 64));
        foreach (string extension in (string[])["cfl", "hdr"])
        {
            File.Copy($"{AppContext.BaseDirectory}/Fixtures/Mri/grid.{extension}", Folder[$"k.{extension}"]);
        }

        File.WriteAllLines(
            Folder["series.csv"],
            ["year,value", .. Enumerable.Range(0, 96).Select(i => $"{1900 + i},{(i % 6 * 10) + (i * i % 5)}")]);
    }
}
