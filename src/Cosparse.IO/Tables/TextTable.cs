using System.Text;

namespace Cosparse.IO;

/// <summary>A CSV file or plain columns, however they were saved. A column is converted when it is asked for.</summary>
internal sealed class TextTable
{
    private const int SampledCells = 64;
    private const int MaxListLength = 300;

    private readonly CellGrid _grid;
    private readonly TableLayout _layout;
    private readonly bool _isEncodingGuessed;

    /// <exception cref="InvalidDataException">The text is no table, or is past a limit.</exception>
    public TextTable(Stream stream, TableOptions options)
    {
        (string text, _isEncodingGuessed) = TextDecoding.Read(stream, options);
        Options = options;
        _grid = Separators.Cut(text, options);
        _layout = new TableLayout(_grid, options.HasHeader);
        Columns = CountColumns();
        Notes = [.. Assumptions()];
    }

    public TableOptions Options { get; }

    public int Rows => _layout.Rows.Length;

    public int Columns { get; }

    public char Separator => _grid.Separator;

    public bool HasHeader => _layout.Headers.Length > 0;

    /// <summary>What was assumed or left out, in sentences for the user.</summary>
    public List<Notice> Notes { get; }

    /// <summary>Whether the rows and the header are all of the file, with no title, comment or footer.</summary>
    public bool IsAllRead => Notes is [] && _grid.Rows == Rows + (HasHeader ? 1 : 0);

    public ReadOnlySpan<char> this[int row, int column] => _grid[_layout.Rows[row], column];

    /// <summary>A name in lower case, with its letters and digits alone.</summary>
    public static string Folded(string name) =>
        string.Concat(string.Concat(name.Where(letter => char.IsLetterOrDigit(letter) || IsAccent(letter)))
            .Normalize(NormalizationForm.FormKC).Select(char.ToLowerInvariant))
            .Replace("ß", "ss", StringComparison.Ordinal);

    /// <summary>A name without a unit in brackets at its end.</summary>
    public static string Bare(string name) =>
        name.AsSpan().IndexOfAny("([\uFF08") is > 0 and int bracket ? name[..bracket] : name;

    /// <summary>The column's name; empty if it has none.</summary>
    public string NameOf(int column) => HasHeader ? _layout.Headers[0].ElementAtOrDefault(column) ?? "" : "";

    /// <summary>The column as a message names it.</summary>
    public string Label(int column) => NameOf(column) is "" ? $"{column + 1}" : CellText.Shown(NameOf(column));

    public string Labels(IEnumerable<int> columns)
    {
        string labels = string.Join(", ", columns.Take(MaxListLength).Select(Label));
        return labels.Length <= MaxListLength ? labels : $"{labels[..MaxListLength]}...";
    }

    /// <summary>The start of a message about one cell.</summary>
    public string Place(int row, int column) =>
        $"Line {_grid.LineOf(_layout.Rows[row])} has {CellText.Shown(this[row, column])} in column {Label(column)}";

    public bool IsMissing(ReadOnlySpan<char> cell) =>
        CellText.IsMissing(cell) || cell.Equals(Options.Missing, StringComparison.OrdinalIgnoreCase);

    /// <summary>What most of the column's first values are.</summary>
    public CellKind KindOf(int column)
    {
        Span<int> counts = stackalloc int[4];
        for (int row = 0, seen = 0; row < Rows && seen < SampledCells; row++)
        {
            CellKind kind = CellText.KindOf(this[row, column]);
            kind = kind == CellKind.Text && IsMissing(this[row, column]) ? CellKind.Missing : kind;
            counts[(int)kind]++;
            seen += kind == CellKind.Missing ? 0 : 1;
        }

        int most = Math.Max(counts[1], Math.Max(counts[2], counts[3]));
        return most == 0 ? CellKind.Missing : (CellKind)(1 + counts[1..].IndexOf(most));
    }

    /// <summary>The column with a name, whatever its case, spacing and unit, or with a number from 1.</summary>
    /// <exception cref="InvalidInputException">There is no such column, or there are several.</exception>
    public int Find(string name)
    {
        (string Wanted, Func<string, string> Spell)[] spellings =
        [
            (name, text => text),
            (name.ToUpperInvariant(), text => text.ToUpperInvariant()),
            (Folded(name), Folded),
            (Folded(name), text => Folded(Bare(text))),
        ];
        foreach (string[] header in _layout.Headers)
        {
            foreach ((string wanted, Func<string, string> spell) in spellings)
            {
                int[] found =
                    [.. Enumerable.Range(0, Math.Min(Columns, header.Length)).Where(at => spell(header[at]) == wanted)];
                if (found.Length > 0 && wanted != "")
                {
                    return found is [int only] ? only : throw new InvalidInputException(
                        $"Columns {found[0] + 1} and {found[1] + 1} are both named {CellText.Shown(name)}. " +
                        "Choose one by its number.");
                }
            }
        }

        if (int.TryParse(name, out int number) && number >= 1 && number <= Columns)
        {
            return number - 1;
        }

        string choices = Labels(Enumerable.Range(0, Columns));
        string cause = $"There is no column {CellText.Shown(name)}. The columns are {choices}.";
        throw _isEncodingGuessed && Options.AreOffered
            ? new Advice("encoding", "If these look garbled, give the encoding.").ToInvalidInput(cause)
            : new InvalidInputException(cause);
    }

    /// <summary>Refuses a row that ends early, where its gaps cannot be taken for missing values.</summary>
    public void RequireFullRows()
    {
        foreach (int row in _layout.Rows)
        {
            if (_grid.CellsIn(row) < Columns)
            {
                throw Ragged(row, _grid.CellsIn(row), Columns);
            }
        }
    }

    private static bool IsAccent(char character) => character is >= '\u0300' and <= '\u036F' or '\u3099' or '\u309A';

    private string Quote(int row) => $"Line {_grid.LineOf(row)}, {CellText.Shown(_grid.TextOf(row))},";

    private IEnumerable<Notice> Assumptions()
    {
        int first = _layout.Rows[0];
        if (_layout.Doubt is (int doubted, bool isData))
        {
            yield return isData
                ? new("data-assumed", $"{Quote(doubted)} was read as data.")
                : new("header-assumed", $"{Quote(doubted)} was taken for a header and left out.");
        }

        if (_grid.EmptyLineBetween(first, _layout.Rows[^1]) is int empty)
        {
            yield return new(
                "empty-rows",
                $"Line {empty} has only empty cells, and was left out with any others like it. " +
                "To keep a row of missing values, write NaN in it.");
        }

        if (!HasHeader && _layout.Width > Columns)
        {
            yield return new(
                "empty-column",
                "The rows end in a separator, and the empty column after it was left out. " +
                "To keep a column of missing values, write NaN in it or give the table a header.");
        }

        if (_layout.Footer is int footer)
        {
            yield return new(
                "footer-assumed", $"{Quote(footer)} and any lines below it were taken for a footer and left out.");
        }

        if (Options is { AreOffered: true, Separator: null, DecimalMark: null } && !HasHeader && Columns == 2
            && Separators.MayBeOneColumn(_grid) && NumberText.IsNumber(_grid.TextOf(first)))
        {
            yield return new("two-columns-assumed", $"{CellText.Shown(_grid.TextOf(first))} was read as two columns.");
        }
    }

    /// <summary>A row with cells to spare is refused: a stray separator has moved its values.</summary>
    private int CountColumns()
    {
        int named = HasHeader ? Array.FindLastIndex(_layout.Headers[0], name => name != "") + 1 : 0;
        int allowed = Math.Max(named, _layout.Width), columns = named;
        foreach (int row in _layout.Rows)
        {
            int extent = _grid.CellsIn(row) > columns ? _grid.ExtentOf(row) : 0;
            columns = extent <= allowed ? Math.Max(columns, extent) : throw Ragged(row, extent, allowed);
        }

        return columns;
    }

    private InvalidDataException Ragged(int row, int cells, int expected)
    {
        string cause = $"{Quote(row)} has {cells} cell{(cells == 1 ? "" : "s")} where the table has {expected}.";
        return cells > expected && Options.AreOffered
            ? new Advice("separator", "Put quotes around a value that holds the separator, or give the separator.")
                .ToInvalidData(cause)
            : new(cause);
    }
}
