namespace Cosparse.Cli;

/// <summary>
/// One word of <c>--analysis</c>: <c>NAME@AXES=WEIGHT</c>, with either suffix or none. <c>WEIGHT*NAME</c> serves too.
/// </summary>
/// <param name="Name">An operator's name, or a file.</param>
/// <param name="Axes">Not yet checked against a shape; none for all.</param>
/// <param name="Weight">Not yet checked either.</param>
internal sealed record AnalysisTerm(string Name, int[] Axes, double Weight)
{
    public const string Option = "--analysis";

    /// <summary>Only numbers make a suffix, and a file that exists under the whole word has none.</summary>
    public static AnalysisTerm Of(string word)
    {
        var term = new AnalysisTerm(word, [], 1);
        if (term.Suffix('=') is (string weighted, string text) && ValueOption.TryParseNumber(text, out double weight))
        {
            term = term with { Name = weighted, Weight = weight };
        }

        if (term.Suffix('@') is (string name, string list) && IntegersOf(list.Split(',')) is { } axes)
        {
            term = term with { Name = name, Axes = axes };
        }

        return term.Name.Split('*', 2) is [string number, { Length: > 0 } rest] && !File.Exists(term.Name)
            && ValueOption.TryParseNumber(number, out double factor)
            ? term with { Name = rest, Weight = factor * term.Weight }
            : term;
    }

    private static int[]? IntegersOf(string[] words)
    {
        int[] integers = new int[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            if (!ValueOption.TryParseInteger(words[i], out integers[i]))
            {
                return null;
            }
        }

        return integers;
    }

    private (string? Before, string? After) Suffix(char mark) =>
        Name.LastIndexOf(mark) is > 0 and int at && !File.Exists(Name) ? (Name[..at], Name[(at + 1)..]) : (null, null);
}
