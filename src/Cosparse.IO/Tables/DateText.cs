using System.Globalization;

namespace Cosparse.IO;

/// <summary>A date, a time of day or both, as one cell spells them.</summary>
/// <remarks>
/// The system's parser reads each cell on its own, in one culture. Here the order of day and month stays open until
/// the whole column has been seen.
/// </remarks>
internal struct DateText
{
    private const int MaxLength = 64;

    /// <summary>English, German, French, Spanish, Italian, Portuguese and Dutch. Any start of a name will do.</summary>
    private static readonly string[][] MonthNames = Array.ConvertAll(
        [
            "january januar jänner janvier enero gennaio janeiro januari",
            "february februar février febrero febbraio fevereiro februari",
            "march märz mrz mars marzo março maart mrt",
            "april avril abril aprile",
            "may mai mayo maggio maio mei",
            "june juni juin junio giugno junho",
            "july juli juillet julio luglio julho",
            "august août agosto augustus",
            "september septembre septiembre settembre setembro",
            "october oktober octobre octubre ottobre outubro",
            "november novembre noviembre novembro",
            "december dezember décembre diciembre dicembre dezembro",
        ],
        names => names.Split(' '));

    private static readonly string[] Weekdays =
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    private int _first, _second, _third;
    private int _numbers, _yearAt, _namedMonth, _week;
    private bool _endsInTime;

    /// <summary>The character after the date's first number.</summary>
    public char Divider { get; private set; }

    /// <summary>The ticks since midnight, less the offset from UTC if there is one.</summary>
    public long Time { get; private set; }

    public bool HasTime { get; private set; }

    public bool HasZone { get; private set; }

    public readonly bool HasDate => _numbers > 0;

    /// <summary>Whether the year has two digits, and so no century.</summary>
    public readonly bool HasShortYear => HasDate && _yearAt == 0;

    /// <summary>Whether the date is three numbers whose order the spelling does not fix.</summary>
    public readonly bool NeedsOrder => _numbers == 3 && _yearAt != 1;

    public static bool TryParse(ReadOnlySpan<char> cell, out DateText date)
    {
        date = default;
        if (cell.Length > MaxLength)
        {
            return false;
        }

        while (!cell.IsEmpty)
        {
            if (!(char.IsAsciiDigit(cell[0]) ? date.TakeNumber(ref cell)
                : char.IsLetter(cell[0]) ? date.TakeWord(ref cell)
                : date.TakeSign(ref cell)))
            {
                return false;
            }
        }

        return date.IsWhole() && (date.Fits(DateOrder.DayMonthYear) || date.Fits(DateOrder.MonthDayYear)
            || date.Fits(DateOrder.YearMonthDay));
    }

    public readonly bool Fits(DateOrder order) => In(order) is var (year, month, day)
        && year is >= 1 and <= 9998 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);

    /// <summary>The date under an order. A year of two digits is put in the century from 2000.</summary>
    public readonly (int Year, int Month, int Day) In(DateOrder order)
    {
        (int year, int month, int day) = (_numbers, _yearAt) switch
        {
            (0, _) => (2000, 1, 1),
            (1, _) => (_first, _namedMonth, 1),
            (2, 1) => _namedMonth > 0 ? (_first, _namedMonth, _second) : (_first, _second, 1),
            (2, _) => _namedMonth > 0 ? (_second, _namedMonth, _first) : (_second, _first, 1),
            (_, 1) => (_first, _second, _third),
            _ when order == DateOrder.YearMonthDay => _yearAt == 0 ? (_first, _second, _third) : (0, 0, 0),
            _ => order == DateOrder.DayMonthYear ? (_third, _second, _first) : (_third, _first, _second),
        };
        if (_week > 0 && year is >= 2 and <= 9997)
        {
            (year, month, day) = ISOWeek.ToDateTime(year, _week, DayOfWeek.Monday);
        }

        return (HasShortYear ? 2000 + year : year, month, day);
    }

    /// <summary>Takes the digits at the start; −1 if there are none, or too many for a date.</summary>
    private static int TakeDigits(ref ReadOnlySpan<char> text, out int count)
    {
        int value = 0;
        for (count = 0; count < text.Length && char.IsAsciiDigit(text[count]); count++)
        {
            value = unchecked((10 * value) + text[count] - '0');
        }

        text = text[count..];
        return count is > 0 and <= 8 ? value : -1;
    }

    private static bool Starts(string[] names, ReadOnlySpan<char> word)
    {
        foreach (string name in names)
        {
            if (word.Length >= 3 && name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private readonly bool IsWhole() => (_numbers, _namedMonth > 0) switch
    {
        (0, false) => HasTime,
        (1, true) => _yearAt == 1 || _first > 31 || Divider == '-',
        (2, bool isNamed) => isNamed || _yearAt > 0,
        (3, false) => _yearAt != 2,
        _ => false,
    };

    private bool TakeNumber(ref ReadOnlySpan<char> text)
    {
        int value = TakeDigits(ref text, out int digits);
        _endsInTime = text is [':', ..];
        if (_endsInTime)
        {
            return !HasTime && digits <= 2 && TakeTime(value, ref text);
        }

        if (digits == 8 && _numbers == 0)
        {
            (_first, _second, _third, _numbers, _yearAt) = (value / 10000, value / 100 % 100, value % 100, 3, 1);
            return true;
        }

        if (digits is 3 or > 4 || _numbers == 3 || (digits == 4 && _yearAt > 0))
        {
            return false;
        }

        (_numbers == 0 ? ref _first : ref _numbers == 1 ? ref _second : ref _third) = value;
        _numbers++;
        _yearAt = digits == 4 ? _numbers : _yearAt;
        return true;
    }

    private bool TakeTime(int hours, ref ReadOnlySpan<char> text)
    {
        long seconds = hours;
        for (int part = 0; part < 2; part++)
        {
            int value = 0;
            if (text is [':', .. var rest])
            {
                text = rest;
                if ((value = TakeDigits(ref text, out int digits)) >= 60 + part || digits != 2)
                {
                    return false;
                }
            }

            seconds = (60 * seconds) + value;
        }

        (Time, HasTime) = (seconds * TimeSpan.TicksPerSecond, true);
        if (text is ['.' or ',', >= '0' and <= '9', ..])
        {
            long unit = TimeSpan.TicksPerSecond;
            for (text = text[1..]; text is [>= '0' and <= '9', ..]; text = text[1..])
            {
                Time += (text[0] - '0') * (unit /= 10);
            }
        }

        return hours <= 24 || !HasDate;
    }

    private bool TakeSign(ref ReadOnlySpan<char> text)
    {
        char sign = text[0];
        text = text[1..];
        if (_endsInTime && sign is '+' or '-')
        {
            return TakeOffset(sign == '+' ? 1 : -1, ref text);
        }

        Divider = Divider == 0 && _numbers + _namedMonth > 0 ? sign : Divider;
        return sign is '-' or '/' or '.' or ',' || char.IsWhiteSpace(sign);
    }

    private bool TakeOffset(int sign, ref ReadOnlySpan<char> text)
    {
        int value = TakeDigits(ref text, out int digits);
        (int hours, int minutes) = digits == 4 ? (value / 100, value % 100) : (value, 0);
        if (text is [':', .. var rest])
        {
            text = rest;
            minutes = TakeDigits(ref text, out _);
        }

        Time -= sign * ((60L * hours) + minutes) * TimeSpan.TicksPerMinute;
        HasZone = true;
        return hours is >= 0 and <= 14 && minutes is >= 0 and < 60;
    }

    private bool TakeWord(ref ReadOnlySpan<char> text)
    {
        int length = 1;
        while (length < text.Length && char.IsLetter(text[length]))
        {
            length++;
        }

        Span<char> word = stackalloc char[length];
        text[..length].ToLowerInvariant(word);
        text = text[length..];
        switch (word)
        {
            case "t" or "m" or "st" or "nd" or "rd" or "th" or "de" or "of" or "at" or "年" or "月" or "日":
                return HasDate;
            case "z" or "utc" or "gmt":
                return HasZone = HasTime;
            case "am" or "pm":
                long hours = Time / TimeSpan.TicksPerHour;
                Time += ((hours % 12) - hours + (word is "pm" ? 12 : 0)) * TimeSpan.TicksPerHour;
                return HasTime && hours <= 12;
            case "q" or "w" when _namedMonth == 0:
                int period = TakeDigits(ref text, out _);
                (_namedMonth, _week) = word is "q" ? ((3 * period) - 2, 0) : (1, period);
                return period >= 1 && period <= (word is "q" ? 4 : 53);
            default:
                return Starts(Weekdays, word) || TakeMonth(word);
        }
    }

    private bool TakeMonth(scoped ReadOnlySpan<char> word)
    {
        for (int month = 1; month <= MonthNames.Length && _namedMonth == 0; month++)
        {
            if (Starts(MonthNames[month - 1], word))
            {
                _namedMonth = month;
                return true;
            }
        }

        return false;
    }
}
