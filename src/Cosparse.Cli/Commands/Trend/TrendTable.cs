using System.Text;
using Cosparse.IO;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>The CSV of a fit: for each row its time, value, fit, segment, and whether it is an outlier.</summary>
internal static class TrendTable
{
    private static readonly string[] Added = ["fit", "segment", "outlier"];

    public static void Write(Stream stream, SeriesTable series, TrendFit fit)
    {
        string time = Distinct(series.TimeName, Added), value = Distinct(series.Name, [time, .. Added]);
        string[] header = [TableWriter.Cell(time), TableWriter.Cell(value), .. Added];
        stream.Write(Encoding.UTF8.GetBytes(string.Join(',', header) + '\n'));
        int[] changes = [.. fit.ChangePoints];
        bool[] isOutlier = new bool[series.Values.Length];
        foreach (int row in fit.Outliers)
        {
            isOutlier[row] = true;
        }

        TableWriter.Write(stream, series.Values.Length, header.Length, (text, start, end) =>
        {
            ReadOnlySpan<double> fitted = fit.Values.Span;
            int segment = Array.BinarySearch(changes, start) is int found && found < 0 ? ~found : found;
            string level = "";
            for (int row = start; row < end; row++)
            {
                segment += segment < changes.Length && changes[segment] == row ? 1 : 0;
                series.Times.AppendTo(text, row).Append(',');
                _ = double.IsNaN(series.Values[row]) ? text : text.AppendNumber(series.Values[row]);

                // Spelling numbers is most of the work, and a level is the same in every row.
                level = row > start && fitted[row] == fitted[row - 1] ? level : $"{fitted[row]}";
                text.Append(',').Append(level).Append(',').Append(segment).Append(isOutlier[row] ? ",1\n" : ",0\n");
            }
        });
    }

    private static string Distinct(string name, string[] taken) =>
        taken.Contains(name, StringComparer.OrdinalIgnoreCase) ? Distinct($"input {name}", taken) : name;
}
