using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>One measured quantity from a file, in the order of its times.</summary>
public sealed class SeriesTable
{
    /// <summary>In place of the name of the times' column, this asks for the rows as they stand.</summary>
    public const string NoTime = "none";

    private double[]? _times;

    private SeriesTable(string name, double[] values, string timeName, TimeAxis axis) =>
        (Name, Values, TimeName, Axis) = (name, values, timeName, axis);

    /// <summary>The name of the values' column, or <c>value</c>.</summary>
    public string Name { get; }

    /// <summary>The values, with NaN for those that are missing.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>The name of the times' column; <c>time</c> if it has none, and <c>row</c> if there is none.</summary>
    public string TimeName { get; }

    /// <summary>
    /// The times to fit against, in the <see cref="TimeUnit"/>. In monthly figures, every month is as long as the next.
    /// Empty if the rows count as evenly spaced, since they have no times or some share one.
    /// </summary>
    public ReadOnlyMemory<double> Times => _times ??= IsTimed ? Axis.Elapsed() : [];

    /// <summary><c>day</c> or <c>second</c> for dates, the column's name for numbers, or <c>row</c>.</summary>
    public string TimeUnit => IsTimed ? Axis.Unit ?? TimeName : "row";

    /// <summary>
    /// The date of each row; empty if the times are plain numbers. Times of day alone start on 1 January of the year 1.
    /// Times with a zone are in UTC.
    /// </summary>
    public IReadOnlyList<DateTime> Dates =>
        field ??= Axis.IsClock ? [.. Enumerable.Range(0, Values.Length).Select(Axis.At)] : [];

    /// <summary>Whether the file had the rows in another order.</summary>
    public bool IsReordered { get; private init; }

    /// <summary>Whether the file is a table with no other column, and no row or note that was left out.</summary>
    public bool IsWholeFile { get; private init; }

    /// <summary>What reading assumed or left out.</summary>
    public IReadOnlyList<Notice> Notices { get; private set; } = [];

    /// <summary>The time of each value as the file has it, or else its row.</summary>
    internal TimeAxis Axis { get; }

    /// <summary>Whether the times rise strictly, and so give the spacing.</summary>
    private bool IsTimed { get; init; }

    /// <summary>Reads a column of a table of text with its times, or a vector in any format.</summary>
    /// <param name="source">A path, or <c>FILE:NAME</c>.</param>
    /// <param name="column">The values' column, by name or by number from 1. By default it is found.</param>
    /// <param name="time">The column of dates or times, or <see cref="NoTime"/>. By default it is found.</param>
    /// <param name="options">What the table leaves in doubt.</param>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The table is damaged or ambiguous, or lacks the column.</exception>
    /// <exception cref="InvalidInputException">The file is no table, and is not one real vector.</exception>
    public static SeriesTable Read(
        string source, string? column = null, string? time = null, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        options = (options ?? new()) with { Wanted = [column ?? "", time ?? ""], AreOffered = true };
        using var reader = ArrayReader.Open(
            source != "" ? source : throw new InvalidInputException("A file's name is empty."), options);
        SeriesTable series = reader.Table is { } table
            ? Decoding.Run(source, () => Of(table, column ?? ArraySource.Locate(source).Name, time))
            : column is null && time is null or NoTime ? FromVector(source, reader)
            : throw new Advice("not-a-table", "Columns can be chosen only in a table of text, such as CSV.")
                .ToInvalidInput($"{source}:");
        series.Notices = [.. reader.Table?.Notes.Distinct() ?? reader.Notes.Concat(options.Unheeded())];
        return series;
    }

    /// <summary>A row's time as a plain number, or as ISO 8601 spells it. If it has none, its number from 0.</summary>
    public string TimeOf(int row)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, Values.Length);
        return Axis.TextOf(row);
    }

    /// <summary>
    /// Writes a CSV file with each row's time, value, fit, segment, and whether it is an outlier. An existing file is
    /// replaced at once when all is written, or not at all.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="fit">A fitted value for each row.</param>
    /// <param name="changePoints">The rows at which a new segment starts, in rising order.</param>
    /// <param name="outliers">The rows to mark as outliers.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="InvalidInputException">The fit is not one of this series.</exception>
    public void WriteFit(
        string path, ReadOnlyMemory<double> fit, IReadOnlyList<int> changePoints, IReadOnlyList<int> outliers)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(changePoints);
        ArgumentNullException.ThrowIfNull(outliers);
        AtomicFile.Write(path, new FitTable(this, fit, changePoints, outliers).Write);
    }

    /// <summary>A series from a vector.</summary>
    /// <exception cref="InvalidInputException">The array is no real vector.</exception>
    internal static SeriesTable Of(NdArray array) => array.IsComplex || array.Shape.Squeezed().Rank > 1
        ? throw new InvalidInputException(array.IsComplex
            ? "A series must be real, and this array is complex."
            : $"A series must be a vector or a column of a CSV file, not an array of {array.Shape}.")
        : ByRow("value", array.ConvertTo<double>().Values.ToArray());

    /// <summary>A series from a table's columns. What is assumed goes into the table's notes.</summary>
    internal static SeriesTable Of(TextTable table, string? values, string? times)
    {
        if (table is { Rows: 1, Columns: > 2, HasHeader: false } && values is null)
        {
            return ByRow("value", NumberColumn.Read(table, [.. Enumerable.Range(0, table.Columns)], false));
        }

        var columns = new SeriesColumns(table, values, times);
        string name = table.NameOf(columns.Values) is [_, ..] given ? given : "value";
        double[] numbers = NumberColumn.Read(table, columns.Values);
        if (columns.Times is not int column)
        {
            return ByRow(name, numbers, isWhole: table is { Columns: 1, IsAllRead: true });
        }

        var axis = TimeAxis.Read(table, column);
        int[] rows = [.. Enumerable.Range(0, table.Rows).Where(row => double.IsFinite(axis.Places[row]))];
        if (rows.Length < table.Rows)
        {
            int first = Array.FindIndex(axis.Places, place => !double.IsFinite(place));
            table.Notes.Add(new(
                "rows-without-time",
                $"{table.Place(first, column)}. Rows with no time, {table.Rows - rows.Length} in all, " +
                "were left out."));
        }

        bool isReordered = Sort(ref rows, axis);
        int tie = Enumerable.Range(1, Math.Max(0, rows.Length - 1))
            .FirstOrDefault(i => axis.Compare(rows[i - 1], rows[i]) == 0);
        if (tie > 0)
        {
            table.Notes.Add(new(
                "repeated-times",
                $"{table.Place(rows[tie], column)}, as another line does. " +
                "The rows were put in order of time and taken as evenly spaced."));
        }

        string timeName = table.NameOf(column) is [_, ..] named ? named : "time";
        return new(name, Array.ConvertAll(rows, row => numbers[row]), timeName, axis.Take(rows))
        {
            IsTimed = tie == 0,
            IsReordered = isReordered,
            IsWholeFile = table is { Columns: 2, IsAllRead: true },
        };
    }

    private static SeriesTable ByRow(string name, double[] values, bool isWhole = false) =>
        new(name, values, "row", new([.. Enumerable.Range(0, values.Length).Select(row => (double)row)]))
        {
            IsWholeFile = isWhole,
        };

    private static SeriesTable FromVector(string source, ArrayReader reader)
    {
        NdArray array = reader.Read();
        try
        {
            return Of(array);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(source, error);
        }
    }

    /// <summary>Puts rows in order of time, and says whether they moved. Ties keep the file's direction.</summary>
    private static bool Sort(ref int[] rows, TimeAxis axis)
    {
        int rises = 0, falls = 0;
        for (int i = 1; i < rows.Length; i++)
        {
            int step = axis.Compare(rows[i], rows[i - 1]);
            (rises, falls) = (rises + (step > 0 ? 1 : 0), falls + (step < 0 ? 1 : 0));
        }

        if (falls > rises)
        {
            Array.Reverse(rows);
        }

        if (Math.Min(rises, falls) > 0)
        {
            rows = [.. rows.Order(Comparer<int>.Create(axis.Compare))];
        }

        return falls > 0;
    }
}
