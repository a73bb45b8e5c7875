namespace Cosparse.Cli.Tests;

public sealed class WarmUpTests
{
    /// <summary>An exception on its thread would end the process.</summary>
    [Fact]
    public void NoSpeckIsRefused() => Assert.All(
        from command in (string[])["denoise", "inpaint", "upscale", "deblur", "mri", "ct", "recover"]
        from rest in (string[])["", " --model goal", " --model cascade", " --model mine.npz", " --model"]
        select command + rest,
        line => Assert.Null(Record.Exception(() => WarmUp.Run(line.Split(' ')))));
}
