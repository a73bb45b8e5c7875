using System.Text;

namespace Cosparse.IO;

/// <summary>What a user may say of a table of text. Whatever is left unset is found from the file.</summary>
public sealed record TableOptions
{
    /// <summary>The encoding of a file that has no byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The character between cells: a space for any run of blanks, or a line feed for one column.</summary>
    public char? Separator
    {
        get;
        init => field = value is char one && (char.IsLetterOrDigit(one) || one is '"' or '.' or '-' or '+' or '\r')
            ? throw new InvalidInputException($"The separator cannot be {CellText.Shown($"{one}")}.")
            : value;
    }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark
    {
        get;
        init => field = value is null or '.' or ','
            ? value
            : throw new InvalidInputException("The decimal mark must be a point or a comma.");
    }

    /// <summary>Whether the first full row names the columns.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>How to read a date such as 01/02/03.</summary>
    public DateOrder? DateOrder
    {
        get;
        init => field = value is { } order ? Setting.Defined(order, "order of dates") : null;
    }

    /// <summary>One more spelling of a missing value, such as -999.</summary>
    public string? Missing { get; init; }

    /// <summary>The columns that will be asked for. Their names can tell one code page from another.</summary>
    internal IReadOnlyList<string> Wanted { get; init; } = [];

    /// <summary>Whether whoever reads the table can change these settings, so that advice to do so helps.</summary>
    internal bool AreOffered { get; init; }

    /// <summary>What to say of these settings to one who gave them for a file of another format.</summary>
    internal Notice[] Unheeded() =>
        (Encoding, Separator, DecimalMark, HasHeader, DateOrder, Missing) is (null, null, null, null, null, null)
            ? []
            : [new("option-ignored", "This is no table of text, so the options for tables were ignored.")];
}

/// <summary>The order of the three numbers of a date.</summary>
public enum DateOrder
{
    /// <summary>31/12/99.</summary>
    DayMonthYear,

    /// <summary>12/31/99.</summary>
    MonthDayYear,

    /// <summary>99/12/31.</summary>
    YearMonthDay,
}
