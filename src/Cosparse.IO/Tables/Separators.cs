namespace Cosparse.IO;

/// <summary>Finds what separates the cells of a table: the character that leaves whole numbers and dates.</summary>
internal static class Separators
{
    private const int SampleLength = 1 << 17;
    private const int MostRows = 50;
    private const int MostCells = 20_000;

    /// <summary>In order of trust, since a comma also occurs inside numbers and names.</summary>
    private const string Candidates = "\t;|,";

    public static CellGrid Cut(string text, TableOptions options)
    {
        // Excel reads a first line of "sep=;" as an instruction.
        bool hasHint = text is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', _, '\r' or '\n', ..];
        int start = hasHint ? "sep=;".Length : 0;
        char separator = options.Separator ?? (hasHint ? text[start - 1] : Find(text, options.DecimalMark));
        var grid = new CellGrid(text, separator, start, text.Length);
        return grid.UnclosedQuote is int line
            ? throw new InvalidDataException($"A quote on line {line} is never closed.")
            : grid;
    }

    /// <summary>Whether each line, such as 3,25, could also be one number with a decimal comma.</summary>
    public static bool MayBeOneColumn(CellGrid grid) =>
        grid.Separator == ',' && new Trial(grid).Body is [_, ..] body
        && Array.TrueForAll(body, row => CellText.KindOf(grid.TextOf(row)) is CellKind.Number or CellKind.Missing);

    private static char Find(string text, char? decimalMark)
    {
        Trial Try(char separator) => new(new CellGrid(text, separator, 0, Math.Min(text.Length, SampleLength)));
        Trial? best = Candidates.Where(text.Contains).Select(Try).Where(trial => trial.Splits)
            .MinBy(trial => trial.TextShare);
        if (best is not null && MayBeOneColumn(best.Grid) && (decimalMark == ',' || HasDecimalCommas(best)))
        {
            return CellGrid.OneColumn;
        }

        if (best is { TextShare: 0 } and ({ IsRegular: true } or { Grid.Separator: not '\t' }))
        {
            return best.Grid.Separator;
        }

        // Columns that are lined up by hand have spaces in some rows and tabs in others.
        Trial spaced = Try(CellGrid.Spaces);
        bool isBetter = best is null || (spaced.TextShare == 0 && (best.TextShare > 0 || spaced.IsRegular));
        return spaced.Splits && isBetter ? CellGrid.Spaces : best?.Grid.Separator ?? CellGrid.OneColumn;
    }

    /// <summary>Some line has no comma, be it the header or a whole number, or zeros follow one, as in 3,05.</summary>
    private static bool HasDecimalCommas(Trial trial)
    {
        CellGrid grid = trial.Grid;
        int header = Enumerable.Range(0, trial.Body[0])
            .LastOrDefault(row => CellText.KindOf(grid.TextOf(row)) == CellKind.Text, -1);
        return header >= 0 && !grid.IsComment(header)
            ? grid.CellsIn(header) == 1
            : Enumerable.Range(header + 1, grid.Rows - header - 1).Any(row => !grid.IsComment(row)
                && (grid.CellsIn(row) == 1 ? NumberText.IsNumber(grid[row, 0]) : grid[row, 1] is ['0', _, ..]));
    }

    /// <summary>How well a separator cuts the later rows of a sample, which lie clear of any titles.</summary>
    private sealed class Trial
    {
        public Trial(CellGrid grid)
        {
            int[] rows =
            [
                .. Enumerable.Range(0, Math.Min(grid.Rows, SampleLength))
                    .Where(row => !grid.IsComment(row) && HasValue(grid.TextOf(row))),
            ];
            (Grid, Body) = (grid, rows[Math.Max(rows.Length / 2, rows.Length - MostRows)..]);
            IsRegular = Array.TrueForAll(rows, row => grid.CellsIn(row) == grid.CellsIn(rows[0]));
            long characters = 1, textCharacters = 0;
            int split = 0;
            foreach (int row in Body)
            {
                bool hasValue = false;
                for (int column = 0; column < Math.Min(grid.CellsIn(row), MostCells / Body.Length); column++)
                {
                    CellKind kind = CellText.KindOf(grid[row, column]);
                    hasValue |= kind is CellKind.Number or CellKind.Date;
                    characters += grid[row, column].Length;
                    textCharacters += kind == CellKind.Text ? grid[row, column].Length : 0;
                }

                split += hasValue && grid.CellsIn(row) > 1 ? 1 : 0;
            }

            (Splits, TextShare) = (split > 0 && 3 * split >= Body.Length, (double)textCharacters / characters);
        }

        public CellGrid Grid { get; }

        public int[] Body { get; }

        /// <summary>Whether every row with a digit in it has as many cells.</summary>
        public bool IsRegular { get; }

        /// <summary>Whether many rows fall into several cells, with a number or a date among them.</summary>
        public bool Splits { get; }

        /// <summary>The share of the characters that are in neither a number nor a date.</summary>
        public double TextShare { get; }

        private static bool HasValue(ReadOnlySpan<char> line) => line.ContainsAnyInRange('0', '9')
            || line.Contains("nan", StringComparison.OrdinalIgnoreCase)
            || line.Contains("inf", StringComparison.OrdinalIgnoreCase);
    }
}
