using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

/// <summary>Options that contradict each other give a warning, and the result that it promises.</summary>
public sealed class ContradictionTests : FolderTest
{
    public ContradictionTests()
    {
        Save("y.npy", Signals.Noisy(Signals.Steps, 0.1));
        Save("k.npy", new NdArray<double>(new(16, 16), new SeededRandom(1).Gaussian<double>(512), isComplex: true));
        File.WriteAllText(Folder["t.csv"], "a,b\n1,5\n1,5\n1,6\n9,6\n");
    }

    [Theory]
    [InlineData("recover ./in/b.npy --isotropic --noise 9", "--anisotropic", "contradict each other")]
    [InlineData("recover ./y.npy --weight 1", "--noise 0", "The weight was followed")]
    [InlineData("mri ./k.npy --weight 0", "--model cascade", "The model was not used")]
    [InlineData("trend ./t.csv --column b --time none", "--dates dmy", "--dates contradicts")]
    [InlineData("trend ./y.npy", "--decimal comma", "no table of text")]
    [InlineData("convert ./y.npy", "--missing 0", "no table of text")]
    public void TheOptionThatYieldsChangesNothingButTheWarnings(string line, string yielding, string warning)
    {
        Assert.DoesNotContain(warning, $"{Report($"{line} -o ./plain.npy").GetProperty("warnings")}");
        Assert.Contains(warning, $"{Report($"{line} {yielding} -o ./both.npy").GetProperty("warnings")}");
        Assert.Equal(BytesOf("plain.npy"), BytesOf("both.npy"));
    }

    [Theory]
    [InlineData("trend ./t.csv:a --column b -o ./x.csv", "'b' was read")]
    [InlineData("recover ./y.npy --support ./y.npy --bounds 1:2 --omega 1 -o ./x.npy", "--bounds contradicts")]
    [InlineData("denoise ./in --sigma 0 --weight 5 --iterations 1 -o ./out", "--sigma 0 asks")]
    [InlineData("inspect ./y.npy --noise 1", "were ignored")]
    public void AContradictionIsToldOnceEvenUnderQuiet(string line, string warning) =>
        Assert.Single(Run($"{line} --quiet").Error.Split('\n'), each => each.Contains(warning));

    [Fact]
    public void TheOptionsWithinASolversQuotesAreCheckedToo()
    {
        using var error = new StringWriter();
        string[] words = Words("phase --grid 1 --trials 1 --length 20 -o ./x.csv --solver");
        Tool.Run([.. words, "l1 --isotropic --anisotropic"], new(TextWriter.Null, error), CancellationToken.None);
        Assert.Contains("contradict each other", error.ToString());
    }
}
