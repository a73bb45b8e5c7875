using System.CommandLine;
using System.CommandLine.Parsing;

namespace Cosparse.Cli;

/// <summary>Tells whether an earlier run would have made the same results.</summary>
internal static class RunIdentity
{
    private static readonly string[] IdleOptions = ["--threads", "--quiet", "--json", "--plot", "--output"];
    private static readonly StringComparer Alphabet = StringComparer.Ordinal;

    /// <summary>What the results depend on: the options, and the state of their files.</summary>
    public static string Of(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        IEnumerable<string> settings =
            from symbol in command.Arguments.Concat<Symbol>(command.Options.OrderBy(each => each.Name, Alphabet))
            let result = parsed.GetResult(symbol)
            where result is not (null or OptionResult { Implicit: true })
                && !IdleOptions.Contains(symbol.Name)
            select $"{symbol.Name} {string.Join(' ', result.Tokens.Select(token => WithState(token.Value)))}";
        return string.Join('\n', [command.Name, .. settings]);
    }

    private static string WithState(string word) =>
        word != "" && new FileInfo(new RealPaths().Of(InputListing.FileOf(word))) is { Exists: true } file
            ? $"{word} {file.Length} {file.LastWriteTimeUtc.Ticks}"
            : word;
}
