using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

public sealed class BadInputTests : ToolTest
{
    public BadInputTests()
    {
        Save("y.npy", Signals.Of(new(6), i => i));
        Save("m.npy", Signals.Gaussian(6, 9));
        Save("tall.npy", Signals.Gaussian(7, 9));
        Save("nan.npy", Signals.Of(new(6, 9), i => i == 20 ? double.NaN : i));
        Save("infinite.mat", Signals.Of(new(6, 9), i => i == 20 ? double.PositiveInfinity : i));
        Save("blank.png", new NdArray<byte>(new(6, 9)));
        File.WriteAllBytes(Folder["cut.npy"], File.ReadAllBytes(Folder["m.npy"])[..200]);
        File.WriteAllText(Folder["x.npy"], "old");
    }

    [Theory]
    [InlineData("./y.npy --matrix ./tall.npy", "y.npy, tall.npy: ", "7")]
    [InlineData("./y.npy --matrix ./m.npy --shape 2x4", "m.npy: ", "9 columns")]
    [InlineData("./y.npy --analysis ./m.npy", "m.npy: ", "9 columns")]
    [InlineData("./tall.npy --fourier-mask ./m.npy", "tall.npy, m.npy: ", "7×9")]
    [InlineData("./y.npy --matrix ./nan.npy", "nan.npy: ", "NaN")]
    [InlineData("./y.npy --matrix ./m.npy --analysis ./infinite.mat", "infinite.mat: ", "infinity")]
    [InlineData("./infinite.mat", "infinite.mat: ", "infinity")]
    [InlineData("./m.npy --fourier-mask ./blank.png", "blank.png: ", "mask")]
    [InlineData("./absent.npy", "absent.npy: ", "no such file")]
    [InlineData("./y.npy --matrix ./cut.npy", "cut.npy: ", "truncated")]
    [InlineData("./infinite.mat:y", "infinite.mat: ", "holds x")]
    [InlineData("./y.npy --solver gapp", "'gapp'", "auto, gap, l1")]
    [InlineData("./y.npy --analysis dif", "'dif'", "diff, diff4, diff2, identity")]
    [InlineData("./y.npy --precision half", "'half'", "double, single")]
    [InlineData("./y.npy --noise -1", "--noise", "at least 0")]
    [InlineData("./y.npy --noise NaN", "--noise", "at least 0")]
    [InlineData("./y.npy --weight 0,5", "--weight", "such as 0.5")]
    [InlineData("./y.npy --bounds 1:0", "--bounds", "such as -1:1")]
    [InlineData("./y.npy --bounds 1", "--bounds", "such as -1:1")]
    [InlineData("./y.npy --threads 0", "--threads", "from 1")]
    [InlineData("./y.npy --shape 2x3", "--shape", "--matrix")]
    [InlineData("./y.npy --matrix ./m.npy --shape 3x", "--shape", "64x48")]
    [InlineData("./y.npy --matrix ./m.npy --fourier-mask ./m.npy", "--matrix", "not both")]
    [InlineData("./y.npy --matrix ./m.npy --cosparsity 99", "cosparsity", "99")]
    [InlineData("./y.npy --weight 1 --cosparsity 2", "--weight", "--cosparsity")]
    [InlineData("./y.npy --plot ./x.pdf", "x.pdf: ", ".png or .svg")]
    [InlineData("--nosie 1 ./y.npy", "no option '--nosie'", "recover --help")]
    [InlineData("", "missing", "recover --help")]
    public void RecoverRefusesWithTheCauseAndKeepsTheOldOutput(string arguments, string subject, string cause)
    {
        string[] before = Folder.Contents;
        AssertRefused($"recover {arguments} -o ./x.npy --json", subject, cause);
        Assert.Equal("old", File.ReadAllText(Folder["x.npy"]));
        Assert.Equal(before, Folder.Contents);
    }

    [Theory]
    [InlineData("recover ./y.npy -o ./x.doc", "x.doc: ", ".npy")]
    [InlineData("recover ./y.npy -o ./absent/x.npy", "x.npy: ", "folder does not exist")]
    [InlineData("recover ./y.npy -o ./x.png", "x.png: ", "height × width")]
    [InlineData("recover ./m.npy -o ./x.png --plot ./x.png", "x.png: ", "share")]
    [InlineData("recover ./y.npy", "--output", "required")]
    [InlineData("compare ./m.npy ./tall.npy", "m.npy, tall.npy: ", "6×9 and 7×9")]
    [InlineData("compare ./m.npy ./infinite.mat", "infinite.mat: ", "infinite")]
    [InlineData("compare ./m.npy ./m.npy --peak 0", "--peak", "above 0")]
    [InlineData("demo --lines 257", "--lines", "from 1 to 256")]
    [InlineData("demo -o ./x.npy", "x.npy: ", "folder cannot be made")]
    [InlineData("recovr", "no command 'recovr'", "cosparse --help")]
    public void RefusesBeforeAnyWork(string line, string subject, string cause) => AssertRefused(line, subject, cause);

    /// <summary>On a terminal, a solve that had started would have drawn its bar before the message.</summary>
    private void AssertRefused(string line, string subject, string cause)
    {
        Ending ending = Run(line, isInteractive: true);
        Assert.Equal((2, ""), (ending.Code, ending.Output));
        Assert.Matches(@"^cosparse: .{10,300}\r?\n\z", ending.Error);
        Assert.Contains(subject, ending.Error);
        Assert.Contains(cause, ending.Error);
    }
}
