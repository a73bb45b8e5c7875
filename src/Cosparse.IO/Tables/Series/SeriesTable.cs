using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>One measured quantity, in the order of its times.</summary>
/// <param name="Name">The quantity's name.</param>
/// <param name="Values">Its values, with NaN for those that are missing.</param>
/// <param name="TimeName">The name of the times.</param>
/// <param name="Times">The time of each value, or else its row.</param>
internal sealed record SeriesTable(string Name, double[] Values, string TimeName, TimeAxis Times)
{
    /// <summary>Whether the times rise strictly, and so give the spacing. If not, the rows are evenly spaced.</summary>
    public bool IsTimed { get; init; }

    /// <summary>Whether the file had the rows in another order.</summary>
    public bool IsReordered { get; init; }

    /// <summary>Whether its table has no other column, and no row or note that was left out.</summary>
    public bool IsWholeTable { get; init; }

    /// <summary>A series from a vector.</summary>
    /// <exception cref="InvalidInputException">The array is no real vector.</exception>
    public static SeriesTable Of(NdArray array) => array.IsComplex || array.Shape.Squeezed().Rank > 1
        ? throw new InvalidInputException(array.IsComplex
            ? "A series must be real, and this array is complex."
            : $"A series must be a vector or a column of a CSV file, not an array of {array.Shape}.")
        : ByRow("value", array.ConvertTo<double>().Values.ToArray());

    /// <summary>A series from a table's columns. What is assumed goes into the table's notes.</summary>
    public static SeriesTable Of(TextTable table, string? values, string? times)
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
            return ByRow(name, numbers) with { IsWholeTable = table is { Columns: 1, IsAllRead: true } };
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
            IsWholeTable = table is { Columns: 2, IsAllRead: true },
        };
    }

    private static SeriesTable ByRow(string name, double[] values) =>
        new(name, values, "row", new([.. Enumerable.Range(0, values.Length).Select(row => (double)row)]));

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
