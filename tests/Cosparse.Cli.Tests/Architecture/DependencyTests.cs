using Cosparse.Experiments;
using Cosparse.IO;

namespace Cosparse.Cli.Tests;

/// <summary>Folders depend in one direction only. The tool's tests hold this, since they see every project.</summary>
public sealed class DependencyTests
{
    /// <summary>The layers, lowest first. A folder may use its own layer and those before it.</summary>
    private static readonly string[] Layers =
    [
        "Cosparse",
        "Cosparse/IO",
        "Cosparse/Numerics",
        "Cosparse/Sources",
        "Cosparse.IO",
        "Cosparse/Operators",
        "Cosparse/Noise",
        "Cosparse/Learning",
        "Cosparse/Priors",
        "Cosparse/Solvers",
        "Cosparse/Theory",
        "Cosparse/Tasks",
        "Cosparse.Experiments",
        "Cosparse.Cli",
    ];

    /// <summary>The folders of which the tool sees only what any other program would.</summary>
    private static readonly string[] Engine =
        ["Cosparse/Noise", "Cosparse/Priors", "Cosparse/Solvers", "Cosparse/Tasks"];

    /// <summary>The internals of the engine that the tool uses all the same, each with the type that uses it.</summary>
    private static readonly string[] Tolerated =
    [
        // By-products that only a plot or a warning shows, which are not worth a promise.
        "CompareCommand uses Quality.get_Missing",
        "Figures uses Quality.get_Distances",
        "NoiseReport uses NoiseModel.get_Measured",
        "SeriesPanel uses TrendFit.Drift",
    ];

    private static readonly Use[] Uses = CompiledFolders.UsesIn(
        typeof(InvalidInputException).Assembly,
        typeof(ArrayFile).Assembly,
        typeof(Experiment).Assembly,
        typeof(Tool).Assembly);

    [Fact]
    public void NoFolderUsesAHigherLayer() => AssertNone(Upward(Uses));

    [Fact]
    public void NoFoldersSideBySideFormACycle() => AssertNone(InCycles(Uses));

    [Fact]
    public void EveryFolderOfTheLibraryIsALayer() =>
        AssertNone(Uses.Where(use => LayerOf(use.From) == 0 && use.From != Layers[0]));

    [Fact]
    public void TheToolIsAClientOfTheEnginesPublicApi()
    {
        string[] found =
        [
            .. from use in CompiledFolders.InternalsUsedBy(typeof(Tool).Assembly, typeof(Notice).Assembly)
               where Engine.Contains(Layers[LayerOf(use.Folder)])
               select $"{use.User.Name} uses {use.Name}",
        ];

        Assert.True(found.All(Tolerated.Contains), string.Join('\n', found.Except(Tolerated)));
        Assert.Empty(Tolerated.Except(found));
    }

    [Theory]
    [InlineData("Recovery`1", "TraceStep", "a signature in the same folder", false)]
    [InlineData("Problem`1", "NdArray", "a signature", true)]
    [InlineData("CoilEncoding", "Space", "a call", true)]
    [InlineData("GapRun`1", "StopReason", "an enum, which has no code", true)]
    [InlineData("TunedContender", "AnalysisL1", "a lambda, across projects", true)]
    public void UsesAreFound(string user, string used, string through, bool isListed) =>
        Assert.True(isListed == Uses.Any(use => use.User.Name == user && use.Used.Name == used), through);

    [Fact]
    public void AUseInTheWrongDirectionIsFound()
    {
        Use upward = Made("Cosparse/Operators/Wavelets", "Cosparse/Solvers");
        Use fromFiles = Made("Cosparse.IO/Formats", "Cosparse/Operators");
        Use roundabout = Made("Cosparse/Solvers/Greedy", "Cosparse/Solvers/Automatic");

        Assert.Equal([upward, fromFiles], Upward([upward, fromFiles, roundabout]));
        Assert.Contains(roundabout, InCycles([.. Uses, roundabout]));

        static Use Made(string from, string to) => new(from, to, typeof(object), typeof(object));
    }

    private static IEnumerable<Use> Upward(Use[] uses) => uses.Where(use => LayerOf(use.To) > LayerOf(use.From));

    private static int LayerOf(string folder) =>
        Array.FindLastIndex(Layers, layer => $"{folder}/".StartsWith($"{layer}/", StringComparison.Ordinal));

    private static IEnumerable<Use> InCycles(Use[] uses)
    {
        ILookup<(string From, string To), Use> crossings = uses.ToLookup(Crossing);
        ILookup<string, string> next = crossings.ToLookup(each => each.Key.From, each => each.Key.To);
        return crossings
            .Where(each => each.Key.From != each.Key.To && Reaches(each.Key.To, each.Key.From, seen: []))
            .OrderBy(each => each.Count())
            .SelectMany(each => each);

        bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && next[from].Any(further => Reaches(further, to, seen)));
    }

    // The two folders side by side that a use lies between. A folder's own files both front and serve its sub-folders,
    // so a use between those crosses nothing.
    private static (string From, string To) Crossing(Use use)
    {
        string[] from = use.From.Split('/'), to = use.To.Split('/');
        int shared = from.AsSpan().CommonPrefixLength(to);
        return shared == from.Length || shared == to.Length
            ? ("", "")
            : (string.Join('/', from[..(shared + 1)]), string.Join('/', to[..(shared + 1)]));
    }

    private static void AssertNone(IEnumerable<Use> faults) =>
        Assert.True(!faults.Any(), string.Join('\n', faults.Distinct().Take(12)));
}
