using System.CommandLine;
using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>The options that settle what a CSV file leaves in doubt.</summary>
internal sealed class TableFlags
{
    private readonly ValueOption _separator = new(
        "--separator", "S", "Between a table's cells: a character, tab, space or none. Default: found from the file.")
    {
        Words = ["tab", "space", "comma", "semicolon", "none"],
        IsOpen = true,
    };

    private readonly ValueOption _decimal = new("--decimal", "MARK", "A table's decimal mark: point or comma.")
    {
        Words = ["point", "comma"],
    };

    private readonly ValueOption _missing = new(
        "--missing", "TEXT", "One more spelling of a missing value in a table, such as -999.");

    private readonly ValueOption _encoding = new(
        "--encoding", "NAME", "A table's code page, such as windows-1251, if it is neither Unicode nor Western.");

    private readonly ValueOption _header = new(
        "--header", "yes|no", "Whether a table's first row names its columns. Default: found from the file.")
    {
        Words = ["yes", "no"],
    };

    public Option[] All => [_separator, _decimal, _header, _missing, _encoding];

    public TableOptions Read(ParseResult parsed) => new()
    {
        Separator = _separator.Text(parsed) switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            "space" => CellGrid.Spaces,
            "comma" => ',',
            "semicolon" => ';',
            "none" => CellGrid.OneColumn,
            [char one] when !char.IsLetterOrDigit(one) && one is not ('"' or '.' or '-' or '+' or '\r') => one,
            string text => throw _separator.Invalid(text, "tab, space, none or a character such as ;"),
        },
        DecimalMark = _decimal.Text(parsed) switch
        {
            null => null,
            "point" or "." => '.',
            "comma" or "," => ',',
            string text => throw _decimal.Invalid(text, "point or comma"),
        },
        HasHeader = _header.Text(parsed) is null ? null : _header.Choice(parsed) == "yes",
        Missing = _missing.Text(parsed),
        Encoding = _encoding.Text(parsed) is not string name ? null
            : TextDecoding.Named(name) ?? throw _encoding.Invalid(name, "an encoding, such as windows-1251 or cp932"),
        AreOffered = true,
    };
}
