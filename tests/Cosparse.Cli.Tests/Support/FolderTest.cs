using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

/// <summary>Runs the tool on a folder <c>in</c> of three small pictures, no two alike.</summary>
public abstract class FolderTest : ToolTest
{
    protected FolderTest()
    {
        Directory.CreateDirectory(Folder["in/deep"]);
        Save("in/a.png", Picture(1));
        Save("in/b.npy", Picture(2));
        Save("in/deep/c.png", Picture(3));
    }

    protected static NdArray Picture(int seed, int side = 20)
    {
        double[] noise = new SeededRandom(seed).Gaussian<double>(side * side);
        return Signals.Of(new(side, side), i => Math.Round((i % side < 7 + seed ? 80 : 160) + (9 * noise[i])))
            .ConvertTo<byte>();
    }

    /// <summary>The names of all files below a folder, hidden ones too.</summary>
    protected string[] FilesIn(string folder) =>
    [
        .. Directory.GetFiles(Folder[folder], "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Folder[folder], file).Replace('\\', '/'))
            .Order(StringComparer.Ordinal),
    ];

    protected void AssertSameFiles(string expected, string actual)
    {
        Assert.NotEmpty(FilesIn(expected));
        Assert.Equal(FilesIn(expected), FilesIn(actual));
        Assert.All(FilesIn(actual), name => Assert.Equal(BytesOf($"{expected}/{name}"), BytesOf($"{actual}/{name}")));
    }
}
