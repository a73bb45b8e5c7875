namespace Cosparse.Cli.Tests;

/// <summary>A test lies in the folder that mirrors the source's.</summary>
public sealed class TestLayoutTests
{
    // These hold no tests of one folder of the source.
    private static readonly string[] Exempt = ["Support", "Fixtures", "Architecture", "bin", "obj"];

    [Theory]
    [InlineData("Cosparse")]
    [InlineData("Cosparse.IO")]
    [InlineData("Cosparse.Cli")]
    public void EveryFolderOfTestsHasASourceFolderOfItsName(string project)
    {
        string[] strays =
        [
            .. from folder in FoldersOfCode($"tests/{project}.Tests")
               let source = SourceOf(folder)
               where !folder.Split('/').Intersect(Exempt).Any() && !FoldersOfCode(source).Any()
               select $"{folder} has no {source}. Move its tests to the folder that mirrors what they test.",
        ];

        Assert.True(strays is [], string.Join('\n', strays));
    }

    // The experiments ship inside the tool, and are tested with it.
    private static string SourceOf(string folder) => folder.Split('/') switch
    {
        [_, "Cosparse.Cli.Tests", "Experiments", .. var rest] =>
            string.Join('/', ["src/Cosparse.Experiments", .. rest]),
        var parts => string.Join('/', ["src", parts[1][..^".Tests".Length], .. parts[2..]]),
    };

    private static IEnumerable<string> FoldersOfCode(string folder) =>
        Path.Combine(Checkout.Root, folder) is var path && Directory.Exists(path)
            ? Directory.EnumerateFiles(path, "*.cs", SearchOption.AllDirectories)
                .Select(file => Checkout.NameOf(Path.GetDirectoryName(file)!)).Distinct()
            : [];
}
