using System.Globalization;
using System.Text;

namespace Cosparse.IO;

/// <summary>The CSV of a fit: for each row its time, value, fit, segment, and whether it is an outlier.</summary>
internal sealed class FitTable
{
    private static readonly string[] Added = ["fit", "segment", "outlier"];

    private readonly SeriesTable _series;
    private readonly ReadOnlyMemory<double> _fit;
    private readonly int[] _changes;
    private readonly bool[] _isOutlier;

    public FitTable(SeriesTable series, ReadOnlyMemory<double> fit, IEnumerable<int> changes, IEnumerable<int> outliers)
    {
        int rows = series.Values.Length, last = 0;
        if (fit.Length != rows)
        {
            throw new InvalidInputException($"The fit has {fit.Length} values, and the series {rows}.");
        }

        (_series, _fit, _changes, _isOutlier) = (series, fit, [.. changes], new bool[rows]);
        foreach (int row in _changes)
        {
            last = row > last && row < rows
                ? row
                : throw new InvalidInputException($"The change points must rise, from row 1 to {rows - 1} at most.");
        }

        foreach (int row in outliers)
        {
            _isOutlier[(uint)row < rows ? row : throw new InvalidInputException($"There is no row {row}.")] = true;
        }
    }

    public void Write(Stream stream)
    {
        string time = Distinct(_series.TimeName, Added), value = Distinct(_series.Name, [time, .. Added]);
        string[] header = [TableWriter.Cell(time), TableWriter.Cell(value), .. Added];
        stream.Write(Encoding.UTF8.GetBytes(string.Join(',', header) + '\n'));
        TableWriter.Write(stream, _fit.Length, header.Length, AppendRows);
    }

    private static string Distinct(string name, string[] taken) =>
        taken.Contains(name, StringComparer.OrdinalIgnoreCase) ? Distinct($"input {name}", taken) : name;

    private void AppendRows(StringBuilder text, int start, int end)
    {
        ReadOnlySpan<double> values = _series.Values.Span, fit = _fit.Span;
        int segment = Array.BinarySearch(_changes, start) is int found && found < 0 ? ~found : found;
        string level = "";
        for (int row = start; row < end; row++)
        {
            segment += segment < _changes.Length && _changes[segment] == row ? 1 : 0;
            _series.Axis.AppendTo(text, row).Append(',');
            _ = double.IsNaN(values[row]) ? text : text.AppendNumber(values[row]);

            // Spelling numbers is most of the work, and a level is the same in every row.
            level = row > start && fit[row] == fit[row - 1] ? level : fit[row].ToString(CultureInfo.InvariantCulture);
            text.Append(',').Append(level).Append(',').Append(segment).Append(_isOutlier[row] ? ",1\n" : ",0\n");
        }
    }
}
