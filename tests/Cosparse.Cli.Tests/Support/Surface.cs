using System.CommandLine;
using System.Text.Json;

namespace Cosparse.Cli.Tests;

/// <summary>The tool's surface as facts, such as <c>ct option --center</c>: those listed, and those found.</summary>
internal static class Surface
{
    private static readonly HashSet<string> Listed =
        [.. Parse(File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Fixtures", "surface.txt")))];

    public static IEnumerable<string> OfKinds(params string[] kinds) =>
        Listed.Where(fact => kinds.Contains(fact.Split(' ')[1]));

    /// <summary>What a command's line may hold.</summary>
    public static IEnumerable<string> Of(Command command) =>
        command.Arguments.Select((argument, place) => $"argument {place} {argument.Name}")
            .Concat(((command as ToolCommand)?.ArgumentWords ?? []).Select(
                word => $"value {command.Arguments[0].Name} {word}"))
            .Concat(command.Options.SelectMany(Of))
            .Select(fact => $"{command.Name} {fact}");

    /// <summary>The fields of a report.</summary>
    public static IEnumerable<string> Of(string command, JsonElement report)
    {
        bool isBatch = report.TryGetProperty("files", out _);
        return PathsIn(report, "").Select(path =>
            !isBatch ? $"{command} field {Generic(command, path)}"
            : path.StartsWith("files.", StringComparison.Ordinal) && !Listed.Contains($"batch field {path}")
                ? $"{command} field {path["files.".Length..]}"
            : $"batch field {path}");
    }

    public static void AssertListed(string command, JsonElement report) => AssertNone(
        Of(command, report).Concat(CodesIn(report)).Where(fact =>
            !Listed.Contains(fact) && !Listed.Contains(fact.Replace(" field ", " rare "))
            && !Listed.Contains(fact.Replace(" field ", " detail "))),
        "not in surface.txt");

    public static void AssertNone(IEnumerable<string> facts, string fault)
    {
        string[] found = [.. facts.Distinct().Order()];
        Assert.True(found.Length == 0, $"These are {fault}: {string.Join("; ", found)}");
    }

    private static IEnumerable<string> CodesIn(JsonElement report) =>
        report.GetProperty("warningCodes").EnumerateArray().Select(code => $"cosparse warning {code}");

    private static string[] Of(Option option) =>
    [
        $"{(option.Required ? "required" : option is IVocabulary ? "option" : "switch")} {option.Name}",
        .. option.Aliases.Select(alias => $"alias {option.Name} {alias}"),
        .. ((option as IVocabulary)?.Words ?? []).Select(word => $"value {option.Name} {word}"),
    ];

    private static IEnumerable<string> Parse(IEnumerable<string> lines)
    {
        string[] commands = [];
        foreach (string line in lines.Where(line => line is not ("" or ['#', ..])))
        {
            commands = line is ['[', .. string names, ']'] ? names.Split(' ') : commands;
            IEnumerable<string> facts = line.Split(' ') switch
            {
                [['[', ..], ..] => [],
                ["argument", .. var words] => words.Select((word, place) => $"argument {place} {word}"),
                [("alias" or "value") and var kind, var owner, .. var words] =>
                    words.Select(word => $"{kind} {owner} {word}"),
                var words => words[1..].Select(word => $"{words[0]} {word}"),
            };
            foreach (string fact in facts.SelectMany(fact => commands.Select(command => $"{command} {fact}")))
            {
                yield return fact;
            }
        }
    }

    private static IEnumerable<string> PathsIn(JsonElement element, string prefix) => element.ValueKind switch
    {
        JsonValueKind.Array => element.EnumerateArray().SelectMany(item => PathsIn(item, prefix)),
        JsonValueKind.Object => element.EnumerateObject()
            .SelectMany(field => PathsIn(field.Value, $"{prefix}{field.Name}.").Prepend(prefix + field.Name)),
        _ => [],
    };

    /// <summary>A path without the name of a solver or a figure, or the number of a channel.</summary>
    private static string Generic(string command, string path) => (command, path.Split('.')) switch
    {
        ("phase", ["transitions", _, ..]) => "transitions.*",
        ("inspect", [not "parameters", string part]) => $"*.{part}",
        ("recover", ["rightHandSides", _, ..]) => path["rightHandSides.".Length..],
        ("recover", ["parameters", string name, _]) => $"parameters.{name}",
        _ => path,
    };
}
