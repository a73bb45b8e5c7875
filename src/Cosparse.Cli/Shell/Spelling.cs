namespace Cosparse.Cli;

/// <summary>Guesses the name that a mistyped word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>A sentence, after a space, that offers the nearest name; or nothing if none is near.</summary>
    public static string Suggest(string word, IEnumerable<string> names)
    {
        string typed = Plain(word);
        (string? nearest, int slips) = names
            .Select(name => (name, Slips: Slips(typed, Plain(name))))
            .DefaultIfEmpty()
            .MinBy(each => each.Slips);
        return nearest is not null && slips <= (typed.Length + 1) / 3 ? $" Did you mean '{nearest}'?" : "";
    }

    private static string Plain(string word) => word.TrimStart('-').ToLowerInvariant();

    /// <summary>The letters to add, drop, change or swap. A name that is cut short counts as one slip.</summary>
    private static int Slips(string typed, string name)
    {
        if (typed.Length >= 3 && typed != name && name.StartsWith(typed, StringComparison.Ordinal))
        {
            return 1;
        }

        int[,] slips = new int[typed.Length + 1, name.Length + 1];
        for (int i = 0; i <= typed.Length; i++)
        {
            for (int j = 0; j <= name.Length; j++)
            {
                slips[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(slips[i - 1, j], slips[i, j - 1]) + 1,
                    slips[i - 1, j - 1] + (typed[i - 1] == name[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && typed[i - 1] == name[j - 2] && typed[i - 2] == name[j - 1])
                {
                    slips[i, j] = Math.Min(slips[i, j], slips[i - 2, j - 2] + 1);
                }
            }
        }

        return slips[typed.Length, name.Length];
    }
}
