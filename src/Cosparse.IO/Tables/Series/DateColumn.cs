namespace Cosparse.IO;

/// <summary>Reads the dates of a table's column, which all have one order of day, month and year.</summary>
internal sealed class DateColumn
{
    /// <summary>The ticks of a date that is missing.</summary>
    public const long Missing = long.MinValue;

    /// <summary>The latest year that two digits can stand for, as in POSIX.</summary>
    private const int LastShortYear = 2068;

    private readonly TextTable _table;
    private readonly int _column;
    private readonly DateText?[] _dates;

    /// <exception cref="InvalidDataException">A cell is no date, or the order of day and month is in doubt.</exception>
    public DateColumn(TextTable table, int column)
    {
        (_table, _column, _dates) = (table, column, new DateText?[table.Rows]);
        for (int row = 0; row < _dates.Length; row++)
        {
            ReadOnlySpan<char> cell = table[row, column];
            _dates[row] = DateText.TryParse(cell, out DateText date) ? date
                : table.IsMissing(cell) ? null
                : throw new InvalidDataException($"{table.Place(row, column)}, which is not a date or a time.");
        }

        HasDate = Array.Exists(_dates, date => date is { HasDate: true });
        HasTime = Array.Exists(_dates, date => date is { HasTime: true });
        HasZone = Array.Exists(_dates, date => date is { HasZone: true });
        if (HasDate && Array.FindIndex(_dates, date => date is { HasDate: false }) is >= 0 and int bare)
        {
            throw new InvalidDataException($"{table.Place(bare, column)}, a time with no date.");
        }

        Ticks = InLikeliestOrder();
    }

    /// <summary>The word for each <see cref="DateOrder"/>.</summary>
    public static string[] OrderNames { get; } = ["dmy", "mdy", "ymd"];

    /// <summary>Each row's ticks since the year 1, or since midnight if there is no date.</summary>
    public long[] Ticks { get; }

    public bool HasDate { get; }

    public bool HasTime { get; }

    /// <summary>Whether offsets were given, so that the ticks are in UTC.</summary>
    public bool HasZone { get; }

    private static bool RunsOneWay(long[] ticks)
    {
        long[] days = [.. ticks.Where(tick => tick != Missing).Select(tick => tick / TimeSpan.TicksPerDay)];
        return days.Zip(days.Skip(1), (a, b) => Math.Sign(b - a)).Where(sign => sign != 0).Distinct().Count() < 2;
    }

    private long[] InLikeliestOrder()
    {
        int open = Array.FindIndex(_dates, date => date is { NeedsOrder: true });
        if (open < 0)
        {
            return In(DateOrder.YearMonthDay);
        }

        // Nobody puts the month first between full stops.
        DateOrder[] orders = _table.Options.DateOrder is DateOrder given ? [given]
            : _dates[open]!.Value.Divider == '.' ? [DateOrder.DayMonthYear, DateOrder.YearMonthDay]
            : Enum.GetValues<DateOrder>();
        int[] misfits = Array.ConvertAll(orders, order => Array.FindIndex(_dates, date => date?.Fits(order) == false));
        if (misfits.Min() >= 0)
        {
            string order = OrderNames[(int)orders[Array.IndexOf(misfits, misfits.Max())]];
            throw new InvalidDataException(
                $"{_table.Place(misfits.Max(), _column)}, which is no date in the column's order, {order}.");
        }

        (DateOrder Order, long[] Ticks)[] readings =
            [.. orders.Where((_, i) => misfits[i] < 0).Select(order => (order, In(order)))];
        if (readings.Length > 1 && Array.FindAll(readings, each => RunsOneWay(each.Ticks)) is [_, ..] sorted)
        {
            readings = sorted;
        }

        int doubtful = readings.Max(each => each.Ticks.AsSpan().CommonPrefixLength(readings[0].Ticks) is int same
            && same < _dates.Length ? same : -1);
        string[] names = [.. readings.Select(each => OrderNames[(int)each.Order])];
        return doubtful < 0
            ? readings[0].Ticks
            : throw new Advice("date-order", $"Give the order, which may be {string.Join(" or ", names)}.", names)
                .ToInvalidData($"{_table.Place(doubtful, _column)}, where the order of day and month is in doubt.");
    }

    private long[] In(DateOrder order)
    {
        int[] years = Years(order);
        long[] ticks = new long[_dates.Length];
        for (int row = 0; row < ticks.Length; row++)
        {
            DateText date = _dates[row] ?? default;
            (_, int month, int day) = date.In(order);
            long midnight = date.HasDate ? new DateTime(years[row], month, 1).AddDays(day - 1).Ticks : 0;
            ticks[row] = _dates[row] is null ? Missing : midnight + date.Time;
        }

        return ticks;
    }

    /// <summary>
    /// A year of two digits takes the century that is nearest to the row before, so 99 runs on to 00.
    /// </summary>
    private int[] Years(DateOrder order)
    {
        int[] years = Array.ConvertAll(_dates, date => date?.In(order).Year ?? 0);
        int[] rows = [.. Enumerable.Range(0, years.Length).Where(row => _dates[row] is { HasShortYear: true })];
        for (int i = 1; i < rows.Length; i++)
        {
            years[rows[i]] += 100 * (int)Math.Round((years[rows[i - 1]] - years[rows[i]]) / 100.0);
        }

        int excess = rows.Length == 0 ? 0 : rows.Max(row => years[row]) - LastShortYear;
        foreach (int row in rows)
        {
            years[row] = Math.Max(1, years[row] - (100 * (int)Math.Ceiling(excess / 100.0)));
        }

        return years;
    }
}
