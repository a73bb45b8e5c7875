using System.CommandLine;

namespace Cosparse.Cli;

/// <summary>Finds the mistake in a command line.</summary>
internal static class Usage
{
    /// <exception cref="InvalidInputException">There is one.</exception>
    public static void Check(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        bool isRoot = command.Subcommands.Count > 0;
        string? cause = null;
        if (isRoot && parsed.UnmatchedTokens is [string name, ..] && !name.StartsWith('-'))
        {
            cause = $"There is no command '{name}'." +
                Spelling.Suggest(name, command.Subcommands.Select(each => each.Name));
        }
        else if (StrayOption(parsed) is string stray)
        {
            cause = $"There is no option '{stray}'." +
                Spelling.Suggest(stray.Split('=')[0], command.Options.Select(each => each.Name));
        }
        else if (parsed.Errors.Count > 0)
        {
            cause = parsed.Errors[0].Message;
        }

        if (cause is not null)
        {
            throw new InvalidInputException($"{cause} See 'cosparse {(isRoot ? "" : command.Name + " ")}--help'.");
        }
    }

    /// <summary>The parser takes a mistyped option for a file, and may then complain of the words after it.</summary>
    private static string? StrayOption(ParseResult parsed)
    {
        foreach (string word in parsed.CommandResult.Tokens.Select(token => token.Value).Concat(parsed.UnmatchedTokens))
        {
            if (word is ['-', _, ..] && !Path.Exists(InputListing.FileOf(word)))
            {
                return word;
            }
        }

        return null;
    }
}
