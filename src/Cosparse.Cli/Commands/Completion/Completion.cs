using System.CommandLine;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>Completes a command line. The shells' scripts only ask the tool, so they never go out of date.</summary>
internal static class Completion
{
    /// <summary>
    /// The first argument of a script's question. Then come the word at the cursor, after an underscore since some
    /// shells drop an empty word, and the words before it. If there is no answer, the shell offers files.
    /// </summary>
    public const string Question = "__complete";

    public static string[] Shells => ["bash", "zsh", "fish", "powershell"];

    public static string? ScriptFor(string shell) => shell switch
    {
        "bash" => $$"""
            _cosparse() {
                local IFS=$'\n'
                COMPREPLY=($(cosparse {{Question}} "_$2" "${COMP_WORDS[@]:1:COMP_CWORD-1}" 2>/dev/null))
            }
            complete -o default -F _cosparse cosparse
            """,
        "zsh" => $$"""
            _cosparse() {
                local -a offers
                offers=(${(f)"$(cosparse {{Question}} "_$PREFIX" "${(@)words[2,CURRENT-1]}" 2>/dev/null)"})
                if (( $#offers )); then compadd -a offers; else _files; fi
            }
            (( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }
            compdef _cosparse cosparse
            """,
        "fish" => $$"""
            function __cosparse_offers
                set -l before (commandline -opc)
                set -e before[1]
                set -l word (commandline -ct)
                cosparse {{Question}} "_$word" $before 2>/dev/null | string match -r '.+'
            end
            complete -c cosparse -n '__cosparse_offers >/dev/null' -f -a '(__cosparse_offers)'
            """,
        "powershell" => $$"""
            Register-ArgumentCompleter -Native -CommandName cosparse -ScriptBlock {
                param($word, $line, $cursor)
                $before = @($line.CommandElements | Select-Object -Skip 1 |
                    Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
                cosparse {{Question}} "_$word" @before
            }
            """,
        _ => null,
    };

    /// <summary>The words that begin with the one at the cursor and may follow those before it.</summary>
    public static IEnumerable<string> Offers(Command root, string word, string[] before) =>
        Candidates(root, word, before).Where(each => each.StartsWith(word, StringComparison.Ordinal));

    private static IEnumerable<string> Candidates(Command root, string word, string[] before)
    {
        if (before.Length == 0)
        {
            return word.StartsWith('-') ? NamesOf(root.Options) : NamesOf(root.Subcommands);
        }

        var command = (ToolCommand?)root.Subcommands.FirstOrDefault(each => each.Name == before[0]);
        Option? open = command?.Options.FirstOrDefault(each =>
            each is not Option<bool> && (each.Name == before[^1] || each.Aliases.Contains(before[^1])));

        // Where a file may be meant, words would hide the files until a letter is typed.
        return command is null ? []
            : open is IVocabulary known && (!known.IsOpen || word != "") ? known.Words
            : open is not null ? []
            : word.StartsWith('-') ? [.. NamesOf(command.Options), "--help"]
            : command.ArgumentWords;
    }

    private static IEnumerable<string> NamesOf(IEnumerable<Symbol> symbols) => symbols.Select(each => each.Name);
}
