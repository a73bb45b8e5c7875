using System.Globalization;
using Cosparse.Experiments;

namespace Cosparse.Cli;

/// <summary>Tables as text.</summary>
internal static class Tables
{
    /// <summary>CSV as RFC 4180 quotes it, with the same bytes on every system.</summary>
    public static string ToCsv(Table table) =>
        string.Concat(TextOf(table).Select(row => string.Join(',', row.Select(Quoted)) + '\n'));

    /// <summary>Lines for a screen, with the columns aligned.</summary>
    public static string[] ToLines(Table table)
    {
        string[][] rows = [.. TextOf(table)];
        int[] widths = [.. table.Columns.Select((_, column) => rows.Max(row => row[column].Length))];
        return Array.ConvertAll(
            rows, row => string.Join("  ", row.Zip(widths, (text, width) => text.PadRight(width))).TrimEnd());
    }

    private static IEnumerable<string[]> TextOf(Table table) =>
        table.Rows.Select(row => Array.ConvertAll(row, TextOf)).Prepend([.. table.Columns]);

    private static string TextOf(object entry) =>
        entry is double number ? number.ToString("G6", CultureInfo.InvariantCulture) : $"{entry}";

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
