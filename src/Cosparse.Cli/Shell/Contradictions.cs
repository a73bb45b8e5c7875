using System.CommandLine;
using System.CommandLine.Parsing;
using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>
/// Options that contradict each other where a run can go on all the same, and what it then does. An option has one
/// meaning in all commands, so one table serves them all. Where a run cannot go on, its command refuses.
/// </summary>
internal sealed class Contradictions(ParseResult parsed)
{
    public static List<Notice> In(ParseResult parsed) => [.. new Contradictions(parsed).Find()];

    private IEnumerable<Notice> Find()
    {
        if (Has("--isotropic") && Has("--anisotropic"))
        {
            yield return new(
                "options-contradict",
                "--isotropic and --anisotropic contradict each other. The solver reweighted follows " +
                "--isotropic, and no other takes it.");
        }

        foreach (string noise in (string[])["--noise", "--sigma"])
        {
            if (IsZero(noise) && Has("--weight") && !IsZero("--weight"))
            {
                yield return new(
                    "options-contradict",
                    $"{noise} 0 asks for an exact fit, which --weight contradicts. The weight was followed.");
            }
        }

        if (Has("--model") && IsZero("--weight"))
        {
            yield return new(
                "options-contradict",
                "--weight 0 asks for no prior, which --model contradicts. The model was not used.");
        }

        if (Has("--support") && (Given("--bounds")?.Option as ValueOption)?.Bounds(parsed) is { } bounds
            && (bounds.Lower > 0 || bounds.Upper < 0))
        {
            yield return new(
                "options-contradict",
                "--support asks for zeros, which --bounds contradicts. The bounds were followed.");
        }

        if (Has("--dates") && TextOf("--time") == SeriesTable.NoTime)
        {
            yield return new(
                "options-contradict",
                $"--time {SeriesTable.NoTime} reads no dates, which --dates contradicts. It was ignored.");
        }

        if (TextOf("--column") is string column && parsed.CommandResult.Tokens
            .Select(token => ArraySource.Find(token.Value)?.Name)
            .FirstOrDefault(name => name is not null && name != column) is string other)
        {
            yield return new(
                "options-contradict",
                $"The input names the column '{other}', which --column contradicts. '{column}' was read.");
        }
    }

    private OptionResult? Given(string name) =>
        parsed.CommandResult.Children.OfType<OptionResult>().FirstOrDefault(given => given.Option.Name == name);

    private bool Has(string name) => Given(name) is { Implicit: false };

    private string? TextOf(string name) => Given(name)?.Tokens is [var token] ? token.Value : null;

    private bool IsZero(string name) =>
        TextOf(name) is string text && ValueOption.TryParseNumber(text, out double number) && number == 0;
}
