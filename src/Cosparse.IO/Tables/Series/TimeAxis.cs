using System.Globalization;
using System.Text;

namespace Cosparse.IO;

/// <summary>When each row of a series was measured: a number, a date or a time of day.</summary>
internal sealed class TimeAxis
{
    private const double DaysInMonth = 365.2425 / 12;

    /// <summary>A <see cref="double"/> would round the fractions of a second.</summary>
    private readonly long[]? _ticks;

    private readonly string _format = "";

    public TimeAxis(double[] numbers) => Places = numbers;

    private TimeAxis(long[] ticks, bool hasDate, bool isUtc)
    {
        (_ticks, HasDate, IsUtc) = (ticks, hasDate, isUtc);
        Places = Array.ConvertAll(ticks, tick => tick == DateColumn.Missing ? double.NaN
            : (double)tick / (hasDate ? TimeSpan.TicksPerDay : TimeSpan.TicksPerSecond));
        bool hasTime = isUtc || Array.Exists(ticks, tick => tick % TimeSpan.TicksPerDay != 0);
        _format = !hasDate ? "HH:mm:ss.FFFFFFF"
            : hasTime ? $"yyyy-MM-dd'T'HH:mm:ss.FFFFFFF{(isUtc ? "'Z'" : "")}"
            : "yyyy-MM-dd";
    }

    /// <summary>The numbers, the days since the year 1, or the seconds since midnight. NaN is missing.</summary>
    public double[] Places { get; }

    public bool HasDate { get; }

    public bool IsUtc { get; }

    /// <summary>Whether these are dates or times of day.</summary>
    public bool IsClock => _ticks is not null;

    /// <summary>The unit of <see cref="Elapsed"/>; null for numbers.</summary>
    public string? Unit => !IsClock ? null : CountsDays ? "day" : "second";

    /// <summary>Whether the rows are an hour or more apart, on average.</summary>
    private bool CountsDays => HasDate && 24 * (Places[^1] - Places[0]) > 0.99 * (Places.Length - 1);

    /// <summary>Reads a column. Dates take their times of day from the next column, if they stand there.</summary>
    public static TimeAxis Read(TextTable table, int column)
    {
        if (table.KindOf(column) != CellKind.Date && !IsCompactDates(table, column))
        {
            return new(NumberColumn.Read(table, column));
        }

        var dates = new DateColumn(table, column);
        if (!dates.HasDate)
        {
            return new(PastMidnight(dates.Ticks), hasDate: false, dates.HasZone);
        }

        if (dates.HasTime || column + 1 == table.Columns || !DateText.TryParse(table[0, column + 1], out DateText next)
            || next.HasDate)
        {
            return new(dates.Ticks, hasDate: true, dates.HasZone);
        }

        var clock = new DateColumn(table, column + 1);
        long[] ticks = [.. dates.Ticks.Zip(clock.Ticks, (day, time) => Math.Min(day, time) == DateColumn.Missing
            ? DateColumn.Missing
            : day + time)];
        return new(ticks, hasDate: true, clock.HasZone);
    }

    /// <summary>Whether a column of numbers holds dates such as 20200131.</summary>
    public static bool IsCompactDates(TextTable table, int column) => Enumerable.Range(0, table.Rows).All(row =>
        table[row, column] is ['1', '8' or '9', _, _, _, _, _, _] or ['2', '0', _, _, _, _, _, _]
        && DateText.TryParse(table[row, column], out _));

    public int Compare(int first, int second) =>
        _ticks?[first].CompareTo(_ticks[second]) ?? Places[first].CompareTo(Places[second]);

    public TimeAxis Take(int[] rows) => _ticks is null
        ? new(Array.ConvertAll(rows, row => Places[row]))
        : new(Array.ConvertAll(rows, row => _ticks[row]), HasDate, IsUtc);

    /// <summary>The times to fit against. In monthly figures, every month is as long as the next.</summary>
    public double[] Elapsed()
    {
        if (_ticks is null)
        {
            return Places;
        }

        DateTime first = At(0);
        bool IsMonthly(Func<DateTime, bool> isTheDay) => HasDate && Enumerable.Range(0, _ticks.Length)
            .All(row => At(row).TimeOfDay == first.TimeOfDay && isTheDay(At(row)));
        if (IsMonthly(date => date.Day == first.Day) || IsMonthly(date => date.AddDays(1).Day == 1))
        {
            return [.. _ticks.Select((_, row) => DaysInMonth * ((12 * At(row).Year) + At(row).Month))];
        }

        double unit = CountsDays ? TimeSpan.TicksPerDay : TimeSpan.TicksPerSecond;
        return Array.ConvertAll(_ticks, tick => (tick - _ticks[0]) / unit);
    }

    /// <summary>Appends a row's time as a plain number, or as ISO 8601 spells it.</summary>
    public StringBuilder AppendTo(StringBuilder text, int row) => _ticks is null
        ? text.AppendNumber(Places[row])
        : text.Append(At(row).ToString(_format, CultureInfo.InvariantCulture));

    public DateTime At(int row) =>
        new(Math.Clamp(_ticks![row], 0, DateTime.MaxValue.Ticks), IsUtc ? DateTimeKind.Utc : DateTimeKind.Unspecified);

    public string TextOf(int row) => AppendTo(new(), row).ToString();

    /// <summary>A clock that jumps by more than half a day from one row to the next has passed midnight.</summary>
    private static long[] PastMidnight(long[] ticks)
    {
        const long Day = TimeSpan.TicksPerDay;
        int[] rows = [.. Enumerable.Range(0, ticks.Length).Where(row => ticks[row] != DateColumn.Missing)];
        for (int i = 1; i < rows.Length; i++)
        {
            ticks[rows[i]] += Day * (long)Math.Round((double)(ticks[rows[i - 1]] - ticks[rows[i]]) / Day);
        }

        long days = (long)Math.Floor((double)rows.Select(row => ticks[row]).DefaultIfEmpty().Min() / Day);
        return Array.ConvertAll(ticks, tick => tick == DateColumn.Missing ? tick : tick - (days * Day));
    }
}
