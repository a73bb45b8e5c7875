using System.CommandLine;

namespace Cosparse.Cli;

/// <summary>A choice of rows or views: numbers and Python's slices, with commas between them.</summary>
internal sealed class Picks
{
    private readonly string _words;
    private readonly List<(int Start, int? Stop, int Step)> _ranges = [];

    private Picks(ValueOption option, string text)
    {
        _words = $"{option.Name} {text}";
        foreach (string part in text.Split(','))
        {
            _ranges.Add(Array.ConvertAll(part.Split(':'), NumberOf) switch
            {
                [>= 0 and < int.MaxValue and int only] => (only, only + 1, 1),
                [not < 0 and var start, not < 0 and var stop] => (start ?? 0, stop, 1),
                [not < 0 and var start, not < 0 and var stop, not <= 0 and var step] => (start ?? 0, stop, step ?? 1),
                _ => throw option.Invalid(text, "numbers from 0 or START:STOP:STEP, such as 7, 3,9 or 10:20 or ::4"),
            });
        }

        static int? NumberOf(string word) =>
            word == "" ? null : ValueOption.TryParseInteger(word, out int number) ? number : -1;
    }

    public static Picks? Read(ValueOption option, ParseResult parsed) =>
        option.Text(parsed) is string text ? new(option, text) : null;

    /// <summary>The chosen ones among so many, in the order given.</summary>
    public int[] Among(int count, string noun)
    {
        List<int> chosen = [];
        foreach ((int start, int? stop, int step) in _ranges)
        {
            if (start >= (stop ?? count) || stop > count)
            {
                throw new InvalidInputException(
                    $"{_words} must choose among the {noun} 0 to {count - 1}. A range leaves out its STOP.");
            }

            for (long index = start; index < (stop ?? count); index += step)
            {
                chosen.Add((int)index);
            }
        }

        return [.. chosen];
    }
}
