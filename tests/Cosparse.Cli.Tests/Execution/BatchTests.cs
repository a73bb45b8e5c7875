using System.IO.Compression;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Cosparse.Cli.Tests;

public sealed class BatchTests : FolderTest
{
    [Theory]
    [InlineData("denoise")]
    [InlineData("inpaint --mask ./in/mask.png")]
    [InlineData("upscale --factor 2 --iterations 3")]
    [InlineData("deblur --psf gaussian:0.6 --iterations 3")]
    public void EachFileOfAFolderComesOutAsItDoesAlone(string command)
    {
        if (command.Contains("mask"))
        {
            Save("in/mask.png", Signals.Of(new(20, 20), i => i % 31 == 0 ? 1 : 0).ConvertTo<byte>());
        }

        Directory.CreateDirectory(Folder["alone/deep"]);
        Array.ForEach(["a.png", "b.npy", "deep/c.png"], name => Report($"{command} ./in/{name} -o ./alone/{name}"));
        Assert.Equal(3, Report($"{command} ./in -o ./out --threads 3").GetProperty("written").GetInt32());
        AssertSameFiles("alone", "out");
    }

    [Theory]
    [InlineData("./in/a.png ./in/deep/c.png -o ./out", "a.png c.png")]
    [InlineData("./in/a.png -o ./out/", "a.png")]
    [InlineData("./in ./in/a.png ./in/../in/b.npy -o ./out", "a.png b.npy deep/c.png")]
    [InlineData("./in/*.png -o ./out", "a.png")]
    [InlineData("./in/a.png --format tif -o ./out", "a.tif")]
    [InlineData("./in/a.png --skip-existing -o ./out", "a.png")]
    [InlineData("./in --format .npz -o ./out", "a.npz b.npz deep/c.npz")]
    public void InputsAreFilesFoldersAndPatterns(string arguments, string outputs)
    {
        Report($"denoise {arguments}");
        Assert.Equal(outputs.Split(' '), FilesIn("out"));
    }

    [Fact]
    public void AFolderGivesEveryFormatThatIsReadEvenFromGzip()
    {
        File.WriteAllText(Folder["in/dots.pbm"], "P1 2 1 0 1");
        using (var packed = new GZipStream(File.Create(Folder["in/rows.csv.gz"]), CompressionLevel.Fastest))
        {
            packed.Write("1.5,2\n3,4\n"u8);
        }

        Save("in/k.cfl", Picture(4));
        Assert.Empty(Report("convert ./in -o ./out").GetProperty("warnings").EnumerateArray());
        Assert.Equal(["a.png", "b.npy", "deep/c.png", "dots.npy", "k.cfl", "k.hdr", "rows.csv"], FilesIn("out"));
    }

    [Theory]
    [InlineData("compare ./t.csv ./t.csv")]
    [InlineData("convert ./t.csv -o ./out.npy")]
    [InlineData("denoise ./t.csv -o ./out.npy")]
    [InlineData("denoise ./t.csv --format npy -o ./out")]
    [InlineData("deblur ./in/a.png --psf ./t.csv -o ./out.png")]
    public void EveryCommandTellsOnceWhatWasAssumedOfATable(string line)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 9).Select(row => $"1,{row}00;2;{row};4;5;6;7;8;9");
        File.WriteAllLines(Folder["t.csv"], rows);
        Ending ending = Run($"{line} --quiet");
        Assert.Equal(0, ending.Code);
        Assert.Single(ending.Error.Split('\n'), warning => warning.Contains("taken to mark decimals"));
    }

    [Fact]
    public void OneNameSelectsAnArrayInEveryFile()
    {
        Report("denoise ./in --format npz -o ./packed");
        Report("denoise ./packed:x --format npy -o ./out");
        Assert.Equal(["a.npy", "b.npy", "deep/c.npy"], FilesIn("out"));
        Assert.Contains("2 of 2 files failed", Run("denoise ./packed/*.npz:y -o ./out").Error);
    }

    [Fact]
    public void BadFilesAreListedAtTheEndAndKeepTheirOldOutputs()
    {
        File.WriteAllBytes(Folder["in/0-cut.png"], BytesOf("in/a.png")[..100]);
        Save("in/line.npy", Signals.Steps);
        File.WriteAllText(Folder["in/notes.doc"], "Not a picture, and not meant as one.");
        File.WriteAllText(Folder["in/.hidden.png"], "");
        Directory.CreateDirectory(Folder["out"]);
        File.WriteAllText(Folder["out/0-cut.png"], "old");

        Ending ending = Run("denoise ./in ./absent.png -o ./out --json --quiet");
        JsonElement[] files = [.. JsonElement.Parse(ending.Output).GetProperty("files").EnumerateArray()];

        Assert.Equal(2, ending.Code);
        Assert.Matches(
            @"^.*Passed over in.notes.doc.*\n.*0-cut.png: .*\n.*line.npy: .*\n.*absent.png: .*\n.*3 of 6 files failed",
            ending.Error);
        Assert.Equal(
            ["failed", "written", "written", "written", "failed", "failed"],
            files.Select(file => file.GetProperty("status").GetString()));
        Assert.Equal(9, files[1].GetProperty("parameters").GetProperty("sigma").GetDouble(), 3.0);
        Assert.Equal(["0-cut.png", "a.png", "b.npy", "deep/c.png"], FilesIn("out"));
        Assert.Equal("old", File.ReadAllText(Folder["out/0-cut.png"]));
    }

    [Fact]
    public void ExistingOutputsAreKeptOnRequestButEmptyOnesAreNot()
    {
        Directory.CreateDirectory(Folder["out"]);
        File.WriteAllText(Folder["out/a.png"], "old");
        File.WriteAllText(Folder["out/b.npy"], "");
        Assert.Contains("Wrote 2 files to out, and kept 1", Run("denoise ./in -o ./out --skip-existing").Error);
        Assert.Equal("old", File.ReadAllText(Folder["out/a.png"]));
        Assert.Contains("Wrote 3 files", Run("denoise ./in -o ./out").Error);
    }

    [Fact]
    public void AnOutputFolderAmongTheInputsIsNotReadAgain()
    {
        Report("denoise ./in -o ./in/clean");
        Report("denoise ./in -o ./in/clean");
        Assert.Equal(["a.png", "b.npy", "deep/c.png"], FilesIn("in/clean"));
    }

    [Theory]
    [InlineData("denoise ./in ./other/a.png -o ./out", "would both be written")]
    [InlineData("denoise ./in/b.npy ./other/b.png --format npz -o ./out", "would both be written")]
    [InlineData("denoise ./in -o ./in", "would replace this input")]
    [InlineData("denoise ./in/a.png -o ./other/../in/", "would replace this input")]
    [InlineData("inpaint ./in --mask ./other/a.png -o ./other", "a.png: A result would replace")]
    [InlineData("denoise ./in -o ./out.png", "must be a folder")]
    [InlineData("denoise ./in/a.png ./other/b.png", "--output")]
    [InlineData("denoise ./in -o ./in/a.png/out", "folder cannot be made")]
    [InlineData("denoise ./in -o ./out --plot ./plot.png", "--plot draws one result")]
    [InlineData("denoise ./in -o ./out --format gif", "--format needs")]
    [InlineData("denoise ./in -o ./out --format /../a.png", "--format needs")]
    [InlineData("denoise ./in -o ./out --sigma -1", "--sigma needs")]
    [InlineData("denoise ./in/a.png -o ./x.png --skip-existing", "needs a folder")]
    [InlineData("denoise ./empty -o ./out", "no file to restore")]
    [InlineData("denoise ./in/*.tif -o ./out", "No file matches")]
    public void ABatchThatCannotWorkIsRefusedBeforeAnythingIsWritten(string line, string cause)
    {
        Directory.CreateDirectory(Folder["other"]);
        Directory.CreateDirectory(Folder["empty"]);
        Save("other/a.png", Picture(4));
        Save("other/b.png", Picture(5));
        byte[][] before = [.. FilesIn(".").Select(BytesOf)];

        Ending ending = Run(line);
        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
        Assert.Equal(before, FilesIn(".").Select(BytesOf));
        Assert.Equal(["empty", "in", "other"], Folder.Contents);
    }

    [Fact]
    public void LinksHideNoInputAndLeadInNoCircle()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        Directory.CreateSymbolicLink(Folder["alias"], "in");
        Directory.CreateSymbolicLink(Folder["in/deep/up"], "..");
        Directory.CreateDirectory(Folder["picked"]);
        File.CreateSymbolicLink(Folder["picked/a.png"], "../alias/a.png");

        Assert.Contains("would replace this input", Run("denoise ./in -o ./alias").Error);
        Assert.Contains("would replace this input", Run("denoise ./picked -o ./in").Error);
        Assert.Equal(3, Report("denoise ./alias -o ./out").GetProperty("written").GetInt32());
        Assert.Equal(1, Report("denoise ./picked -o ./out").GetProperty("written").GetInt32());
    }

    [Fact]
    public void NamesThatDifferInCaseCollideOnlyWhereTheDiskSaysSo()
    {
        bool ignoresCase = File.Exists(Folder["in/A.png"]);
        Save("A.png", Picture(4));
        Assert.Equal(ignoresCase ? 2 : 0, Run("denoise ./in/a.png ./A.png -o ./out").Code);
    }

    [Fact]
    public void OneBarCountsTheFiles()
    {
        string screen = Run("denoise ./in -o ./out", isInteractive: true).Error;
        Assert.StartsWith("[........................] 0 of 3 files", screen);
        Assert.All(Regex.Matches(screen, @"\] [^\r]*"), bar => Assert.Matches(@"^\] \d of 3 files", bar.Value));
    }

    [Fact]
    public void AWarningThatManyFilesShareIsToldOnce()
    {
        Array.ForEach(["in/b.npy", "in/deep/c.png"], name => Save(name, Picture(1)));
        string[] lines = Run("denoise ./in -o ./out --sigma 900").Error.Split('\n');
        Assert.Contains("a.png and 2 more: ", Assert.Single(lines, line => line.Contains("The noise level")));
    }

    [Fact]
    public void WhatAKilledRunLeftIsClearedAwayButNotWhatALiveOneWrites()
    {
        Directory.CreateDirectory(Folder["out"]);
        File.WriteAllText(Folder["out/.cosparse-dead.tmp"], "half");
        File.SetLastWriteTimeUtc(Folder["out/.cosparse-dead.tmp"], DateTime.UtcNow.AddHours(-1));
        File.WriteAllText(Folder["out/.cosparse-live.tmp"], "half");
        Report("denoise ./in/a.png -o ./out");
        Assert.Equal([".cosparse-live.tmp", "a.png"], FilesIn("out"));
    }

    [Fact]
    public void AFullDiskStopsTheBatch()
    {
        var plan = new BatchPlan([Folder["in"]], Folder["out"], FileKinds.Pictures, null, []);
        var invocation = new Invocation(Tool.Parse([]), new(), 0, null, default) { IsJob = true };
        int tries = 0, code = OperatingSystem.IsWindows() ? unchecked((int)0x80070070) : 28;

        Outcome outcome = new Batch(plan, (_, _, _) => throw new IOException($"{++tries}", code)).Run(invocation);
        Assert.Equal((2, 1), (outcome.ExitCode, tries));
        Assert.Contains("disk is full", outcome.Errors[^1]);
    }

    [Theory]
    [InlineData("TERM", 130)]
    [InlineData("KILL", 137)]
    public async Task ABatchThatASignalEndsResumes(string signal, int code)
    {
        // A pipe that nobody writes to holds the batch at its last file.
        ToolProcess.RequireOutsidePrograms();
        await ToolProcess.Shell(Folder, "mkfifo late.npy");
        using var tool = new ToolProcess(Folder, [.. ToolProcess.Command, "denoise", "in", "late.npy", "-o", "out"]);
        await tool.Until(() => File.Exists(Folder["out/a.png"]) && FilesIn("out") is ["a.png", "b.npy", "deep/c.png"]);
        await ToolProcess.Shell(Folder, $"kill -{signal} {tool.Id}");
        Assert.Equal(code, (await tool.End()).Code);

        Save("late.npy", Picture(4));
        JsonElement report = Report("denoise ./in ./late.npy -o ./out --skip-existing");
        Report("denoise ./in ./late.npy -o ./whole");
        Assert.Equal((3, 1), (report.GetProperty("skipped").GetInt32(), report.GetProperty("written").GetInt32()));
        AssertSameFiles("whole", "out");
    }

    [Fact]
    public void AnInterruptedBatchSaysHowToGoOn()
    {
        Ending ending = Run("denoise ./in -o ./out", isInterrupted: true);
        Assert.Equal(130, ending.Code);
        Assert.Contains("--skip-existing", ending.Error);
        Assert.Empty(FilesIn("out"));
    }
}
