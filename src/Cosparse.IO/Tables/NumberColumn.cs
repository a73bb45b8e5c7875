using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Reads the numbers of a table's column, which all have one decimal mark.</summary>
internal sealed class NumberColumn
{
    /// <summary>The rows in which the other columns are searched for a decimal mark.</summary>
    private const int NeighbourRows = 1000;

    private readonly TextTable _table;
    private readonly int _column;
    private readonly char _mark;
    private readonly double _missing = double.NaN;

    private NumberColumn(TextTable table, int column, char mark)
    {
        (_table, _column, _mark) = (table, column, mark);
        if (NumberText.TryParse(table.Options.Missing, '.', out double missing))
        {
            _missing = missing;
        }
    }

    /// <summary>One column's values, with NaN for those that are missing.</summary>
    /// <exception cref="InvalidDataException">A cell is no number, or could be either of two.</exception>
    public static double[] Read(TextTable table, int column) => Read(table, [column], allowComplex: false);

    /// <summary>Some columns' values row by row, and after them the imaginary parts if any cell has one.</summary>
    public static double[] Read(TextTable table, int[] columns, bool allowComplex)
    {
        char? shared = null;
        NumberColumn[] readers = Array.ConvertAll(columns, column => new NumberColumn(
            table,
            column,
            table.Options.DecimalMark ?? MarkIn(table, column, table.Rows, out int doubtful)
                ?? (doubtful < 0 ? '.' : shared ??= MarkOfTable(table, doubtful, column))));
        double[] values = new double[table.Rows * columns.Length];
        int fault = Fill(values, readers, table.Rows);
        if (fault >= 0 && allowComplex && Array.Exists(readers, reader => reader.HasImaginaryParts()))
        {
            values = new double[2 * values.Length];
            fault = Fill(values, readers, table.Rows);
        }

        return fault < 0 ? values : throw readers[fault % columns.Length].Fault(fault / columns.Length);
    }

    /// <summary>Returns the first cell that is no number, whatever the thread count, or −1.</summary>
    private static int Fill(double[] values, NumberColumn[] readers, int rows)
    {
        int count = rows * readers.Length;
        int[] faults = new int[Elementwise.BlocksOf(count)];
        Workers.Run(new Conversion(readers, values, count, faults), faults.Length);
        return Array.Find(faults, fault => fault > 0) - 1;
    }

    /// <summary>The mark of the first cell that tells. One such as 1,234 does not, and is doubtful.</summary>
    private static char? MarkIn(TextTable table, int column, int rows, out int doubtful)
    {
        doubtful = -1;
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<char> cell = table[row, column];
            if (cell.ContainsAny('.', ','))
            {
                bool withPoint = NumberText.TryParse(cell, '.', out _);
                if (withPoint != NumberText.TryParse(cell, ',', out _))
                {
                    return withPoint ? '.' : ',';
                }

                doubtful = doubtful < 0 && withPoint ? row : doubtful;
            }
        }

        return null;
    }

    private static char MarkOfTable(TextTable table, int row, int column)
    {
        for (int other = 0; other < table.Columns; other++)
        {
            if (MarkIn(table, other, Math.Min(table.Rows, NeighbourRows), out _) is char mark)
            {
                return mark;
            }
        }

        // Semicolons go with decimal commas, so there a comma is likely to be one, and a point is in doubt.
        bool hasComma = table[row, column].Contains(',');
        string seen = hasComma ? "comma" : "point";
        string doubt = $"{table.Place(row, column)}, where the {seen} may mark decimals or thousands.";
        if (table.Separator == ';')
        {
            table.Notes.Add(new(
                hasComma ? "decimal-comma-assumed" : "decimal-point-assumed",
                $"{doubt} It was taken to mark decimals."));
        }
        else if (hasComma)
        {
            Advice advice = table.Options.AreOffered
                ? new("decimal-mark", "Give the decimal mark.")
                : new("decimal-points-needed", "Save it with decimal points.");
            throw advice.ToInvalidData(doubt);
        }

        return hasComma ? ',' : '.';
    }

    private bool HasImaginaryParts()
    {
        for (int row = 0; row < _table.Rows; row++)
        {
            if (NumberText.TryParseComplex(_table[row, _column], _mark, out _, out _))
            {
                return true;
            }
        }

        return false;
    }

    private bool TryRead(int row, out double value)
    {
        ReadOnlySpan<char> cell = _table[row, _column];
        bool isNumber = NumberText.TryParse(cell, _mark, out value);
        value = isNumber && value != _missing ? value : double.NaN;
        return isNumber || _table.IsMissing(cell);
    }

    private InvalidDataException Fault(int row)
    {
        string place = _table.Place(row, _column);
        if (NumberText.TryParse(_table[row, _column], _mark == '.' ? ',' : '.', out _))
        {
            return new($"{place}, but the decimal mark is a {(_mark == '.' ? "point" : "comma")}.");
        }

        string cause = $"{place}, which is not a {(NumberText.IsNumber(_table[row, _column]) ? "real " : "")}number.";
        return _table.Options.AreOffered
            ? new Advice("missing-text", "If it stands for a missing value, give it as such.").ToInvalidData(cause)
            : new(cause);
    }

    private readonly struct Conversion(NumberColumn[] columns, double[] values, int count, int[] faults) : IJob
    {
        public void Run(int block)
        {
            int start = block * Elementwise.BlockLength;
            for (int cell = start; cell < Math.Min(count, start + Elementwise.BlockLength); cell++)
            {
                (int row, int index) = Math.DivRem(cell, columns.Length);
                NumberColumn column = columns[index];
                if (!column.TryRead(row, out values[cell]) && !(values.Length > count && NumberText.TryParseComplex(
                    column._table[row, column._column], column._mark, out values[cell], out values[count + cell])))
                {
                    faults[block] = cell + 1;
                    return;
                }
            }
        }
    }
}
