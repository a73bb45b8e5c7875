namespace Cosparse.IO;

/// <summary>Chooses the column of a table that holds a series, and the one that holds its times.</summary>
internal sealed class SeriesColumns
{
    private static readonly string[] TimeNames =
    [
        "t", "time", "timestamp", "date", "datetime", "year", "quarter", "month", "week", "day", "period", "index",
        "sample", "step", "row", "depth", "zeit", "datum", "jahr", "monat", "temps", "année", "fecha", "año", "tiempo",
    ];

    private readonly TextTable _table;
    private readonly CellKind[] _kinds;

    /// <summary>Takes the named columns, and finds those that are not named.</summary>
    /// <exception cref="InvalidInputException">A column is absent or unfit, or several could be the series.</exception>
    public SeriesColumns(TextTable table, string? values, string? times)
    {
        _table = table;
        _kinds = [.. Enumerable.Range(0, table.Columns).Select(table.KindOf)];
        int? value = values is null ? null : table.Find(values);
        Times = times is null ? FindTimes(value) : times == SeriesTable.NoTime ? null : table.Find(times);
        Values = value ?? FindValues();
        if (_kinds[Values] != CellKind.Number)
        {
            throw Unfit(Values, "numbers", Numeric);
        }

        if (Times is int time && (time == Values || _kinds[time] is CellKind.Text or CellKind.Missing))
        {
            throw time == Values
                ? new InvalidInputException($"Column {table.Label(time)} cannot hold both the series and its times.")
                : Unfit(time, "dates or numbers", Of(CellKind.Date).Union(Numeric).Order().Where(at => at != Values));
        }
    }

    public int Values { get; }

    public int? Times { get; }

    private IEnumerable<int> All => Enumerable.Range(0, _kinds.Length);

    private IEnumerable<int> Numeric => Of(CellKind.Number);

    private IEnumerable<int> Of(CellKind kind) => All.Where(at => _kinds[at] == kind);

    private bool Varies(int column) =>
        Enumerable.Range(1, _table.Rows - 1).Any(row => !_table[row, column].SequenceEqual(_table[0, column]));

    private bool IsNamedForTime(int column) =>
        TimeNames.Contains(TextTable.Folded(TextTable.Bare(_table.NameOf(column))));

    /// <summary>The unnamed first column that pandas and R write.</summary>
    private bool IsIndex(int column) => column == 0 && _table.HasHeader && _table.NameOf(0) == "";

    /// <summary>The first column of dates that differ; or numbers in order, with a name for time or in front.</summary>
    private int? FindTimes(int? value)
    {
        int[] numbers = [.. Numeric.Where(column => column != value)];
        IEnumerable<int> axes = numbers.Length < (value is null ? 2 : 1) ? [] : numbers
            .Where(column => column < (value ?? numbers[^1]) && (column == numbers[0] || IsNamedForTime(column)))
            .OrderBy(column => IsIndex(column) ? 2 : IsNamedForTime(column) ? 0 : 1)
            .Where(IsAxis);
        return Of(CellKind.Date).Where(Varies).Concat(axes).Select(column => (int?)column).FirstOrDefault();
    }

    /// <summary>
    /// Any falling quantity could pass for reversed times, so those need a name for time, or no header.
    /// </summary>
    private bool IsAxis(int column)
    {
        double[] numbers;
        try
        {
            numbers = Array.FindAll(NumberColumn.Read(_table, column), double.IsFinite);
        }
        catch (InvalidDataException) when (!IsNamedForTime(column))
        {
            return false;
        }

        int rises = 0, falls = 0, steps = numbers.Length - 1;
        for (int i = 0; i < steps; i++)
        {
            rises += numbers[i + 1] > numbers[i] ? 1 : 0;
            falls += numbers[i + 1] < numbers[i] ? 1 : 0;
        }

        // Years beside months repeat, and hours of the day start again: neither orders the rows alone.
        bool IsShuffled() => Numeric.Count(IsNamedForTime) == 1 && numbers.Distinct().Count() > 0.9 * numbers.Length;
        return steps > 0 && (IsNamedForTime(column)
            ? Math.Max(rises, falls) == steps || IsShuffled()
            : rises == steps || (falls == steps && !_table.HasHeader));
    }

    private int FindValues()
    {
        int[] choices = [.. Numeric.Where(column => column != Times)];
        foreach (Predicate<int> isLikely in (Predicate<int>[])[at => !IsIndex(at) && !IsNamedForTime(at), Varies])
        {
            choices = choices.Length > 1 && Array.FindAll(choices, isLikely) is [_, ..] likely ? likely : choices;
        }

        return choices switch
        {
            [int only] => only,
            [] => throw new InvalidInputException(
                $"No column holds a series of numbers. The columns are {_table.Labels(All)}."),
            _ => throw new Advice("column", $"Choose one from {_table.Labels(choices)}.", _table.Labels(choices))
                .ToInvalidInput("Several columns hold numbers."),
        };
    }

    private InvalidInputException Unfit(int column, string wanted, IEnumerable<int> choices)
    {
        int row = Enumerable.Range(0, _table.Rows).FirstOrDefault(row => !_table.IsMissing(_table[row, column]), -1);
        string found = row < 0 ? "only missing values" : $"entries such as {CellText.Shown(_table[row, column])}";
        string others = _table.Labels(choices) is [_, ..] labels ? $" Choose from {labels}." : "";
        return new($"Column {_table.Label(column)} does not hold {wanted}, but {found}.{others}");
    }
}
