namespace Cosparse.Cli.Tests;

/// <summary>Files and standard streams that cannot be written, as a shell on Linux sets them up.</summary>
public sealed class FullDiskTests : FolderTest
{
    [Theory]
    [InlineData("2>/dev/full")]
    [InlineData("2>&-")]
    [InlineData("<&- >&- 2>&-")]
    [InlineData(">/dev/full")]
    public async Task LostMessagesDoNotStopTheWork(string streams)
    {
        Report("convert ./in -o ./expected");
        Assert.Equal(0, (await Shell($"cosparse convert in -o out {streams}")).Code);
        AssertSameFiles("expected", "out");
        Assert.Equal(2, (await Shell($"cosparse convert absent.npy -o out.npy {streams}")).Code);
    }

    [Theory]
    [InlineData("compare in/a.png in/b.npy >/dev/full", "No space")]
    [InlineData("compare in/a.png in/b.npy --json >&-", "it is closed")]
    [InlineData("--help >/dev/full", "No space")]
    public async Task ALostResultIsAnError(string line, string cause)
    {
        (int code, _, string error) = await Shell($"cosparse {line}");
        Assert.Equal(2, code);
        Assert.Contains($"Standard output cannot be written: {cause}", error);
    }

    [Theory]
    [InlineData("h5")]
    [InlineData("mat")]
    [InlineData("npz")]
    [InlineData("tif")]
    public async Task AWriteThatFailsPartOfTheWayNamesItsFileAndLeavesNothing(string format)
    {
        // The runtime maps files of its own, so the limit cannot be much lower. The shell counts blocks of 512 bytes.
        Save("large.npy", Signals.Of(new(2000, 2000), i => i));
        (int code, _, string error) =
            await Shell($"trap '' XFSZ; ulimit -f 24000; cosparse convert large.npy -o out.{format}");
        Assert.Equal(2, code);
        Assert.Contains($"out.{format}: The file cannot be written", error);
        Assert.Equal(["in", "large.npy"], Folder.Contents);
    }

    private async Task<(int Code, string Output, string Error)> Shell(string script)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs /dev/full.");
        using var process = new ToolProcess(Folder, ToolProcess.InShell(script));
        return await process.End();
    }
}
