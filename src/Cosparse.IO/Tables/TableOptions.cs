using System.Text;

namespace Cosparse.IO;

/// <summary>What a user may say of a table of text. Whatever is left unset is found from the file.</summary>
internal sealed record TableOptions
{
    /// <summary>The encoding of a file that has no byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>A character, <see cref="CellGrid.Spaces"/> or <see cref="CellGrid.OneColumn"/>.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether the first full row names the columns.</summary>
    public bool? HasHeader { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>One more spelling of a missing value, such as -999.</summary>
    public string? Missing { get; init; }

    /// <summary>The columns that will be asked for. Their names can tell one code page from another.</summary>
    public IReadOnlyList<string> Wanted { get; init; } = [];

    /// <summary>Whether whoever reads the table can change these settings, so that advice to do so helps.</summary>
    public bool AreOffered { get; init; }

    /// <summary>Whether anything is said, which a file of another format would not heed.</summary>
    public bool SaysAnything => (Encoding, Separator, DecimalMark, HasHeader, DateOrder, Missing)
        is not (null, null, null, null, null, null);
}

/// <summary>The order of the three numbers of a date.</summary>
internal enum DateOrder
{
    DayMonthYear,
    MonthDayYear,
    YearMonthDay,
}
