using System.CommandLine;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary><c>cosparse trend IN.csv -o OUT.csv</c>.</summary>
internal sealed class TrendCommand : FileCommand
{
    private readonly ValueOption _column = new(
        "--column", "NAME", "The series' column, by name or by number from 1. Default: the only one that can be.");

    private readonly ValueOption _time = new(
        "--time", "NAME", "The column of dates or times; none takes the rows as they stand. Default: found.");

    private readonly ValueOption _order = new("--order", "K", "0 for levels (default), 1 for lines, 2 for parabolas.")
    {
        Words = ["0", "1", "2"],
    };

    private readonly ValueOption _weight = new(
        "--weight", "W", "Solve l1 trend filtering with this weight. Default: choose the changes from the data.");

    private readonly ValueOption _dates = new("--dates", "ORDER", "How to read 01/02/03: dmy, mdy or ymd.")
    {
        Words = ["dmy", "mdy", "ymd"],
    };
    private readonly TableFlags _table = new();

    public TrendCommand()
        : base(
            "trend",
            "Fit a series with levels, lines or parabolas, and find where it changes.",
            ("IN", "The series: a CSV file, plain columns or a vector."),
            "A .csv table of the series and its fit, or the fit alone in an array format.") =>
        AddFileOptions([_column, _time, _order, _weight, _dates, .. _table.All]);

    public override IReadOnlyList<string> Examples =>
    [
        "trend readings.csv -o levels.csv --plot levels.png",
        "trend run.csv --column Distance --order 1 -o legs.csv --json",
        "trend prices.csv --order 1 --weight 500 -o smooth.csv",
        "trend sensors --column temperature -o fits",
    ];

    protected override FileKinds Kinds { get; } = new(
        [".csv", ".tsv", ".txt", ".dat", ".npy"], extension => IsTable(extension) || IsArray(extension), ".csv");

    protected override FileWork PrepareFiles(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        var options = new TrendOptions
        {
            Order = _order.Choice(parsed)[0] - '0',
            Weight = _weight.Number(parsed),
        };
        (string? column, string? time) = (_column.Text(parsed), _time.Text(parsed));
        TableOptions reading = _table.Read(parsed) with
        {
            DateOrder = _dates.Text(parsed) is null ? null : _dates.Choice(parsed) switch
            {
                "dmy" => DateOrder.DayMonthYear,
                "mdy" => DateOrder.MonthDayYear,
                _ => DateOrder.YearMonthDay,
            },
        };
        return (source, output, own) =>
        {
            var series = SeriesTable.Read(source, column, time, reading);
            _ = IsArray(output)
                ? own.Outputs.ReserveArray(output)
                : own.Outputs.ReserveTable(output, carriesInput: series.IsWholeFile);
            TrendFit fit = Input.Concerning([source], () => Trend.Fit(
                series.Values.Span, series.Times.Span, options, own.Progress, own.Cancellation));
            if (IsArray(output))
            {
                own.Outputs.Add(output, new NdArray<double>(new(fit.Values.Length), fit.Values.ToArray()));
            }
            else
            {
                own.Outputs.Add(() => series.WriteFit(output, fit.Values, fit.ChangePoints, fit.Outliers));
            }

            return new TrendFindings(series, fit, options).ToOutcome(output);
        };
    }

    private static bool IsTable(string path) => ArraySource.HasExtension(path, ".csv");

    private static bool IsArray(string path) =>
        ArrayFormats.Find(path) is NpyFormat or NpzFormat or MatFormat or Hdf5Format;
}
