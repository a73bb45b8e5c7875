using Cosparse.Experiments;
using Cosparse.IO;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>What the tool tells of a series' fit.</summary>
internal sealed class TrendFindings(SeriesTable series, TrendFit fit, TrendOptions options)
{
    private const int MostListed = 20;

    private bool HasTimes => !series.Times.IsEmpty || series.Dates.Count > 0;

    private string Count => Counted(fit.ChangePoints.Count, "change");

    public Outcome ToOutcome(string output)
    {
        Notice[] warnings = [.. series.Notices, .. fit.Notices];
        return new(ToReport(), warnings, () => new([new SeriesPanel($"{series.Name}: {Count}", series, fit)]))
        {
            Summary = () => [Sentence(), .. Segments(), $"Wrote {output}."],
        };
    }

    private static string Counted(int count, string noun) => count == 0 ? $"no {noun}s" : Phrases.Counted(count, noun);

    private Report ToReport() => fit.ToReport()
        .Add("changePoints", fit.ChangePoints.Select(row => (double)row))
        .Add("segments", fit.Segments.Select(ReportOf))
        .Add("outliers", fit.Outliers.Select(row => (double)row))
        .Add("reordered", series.IsReordered)
        .Add("parameters", new Report()
            .Add("column", series.Name)
            .AddAll(HasTimes ? new Report().Add("time", series.TimeName) : new())
            .Add("timeUnit", series.TimeUnit)
            .Add("order", options.Order)
            .AddAll(options.Weight is double weight ? new Report().Add("weight", weight) : new())
            .Add("noise", fit.Noise)
            .AddAll(fit.Period is double period ? new Report().Add("period", period) : new()));

    private Report ReportOf(TrendSegment segment)
    {
        Report report = new Report().Add("start", segment.Start).Add("length", segment.Length);
        _ = !HasTimes ? report
            : series.Dates.Count > 0 ? report.Add("time", series.TimeOf(segment.Start))
            : report.Add("time", series.Times.Span[segment.Start]);
        return report.Add("level", segment.Level).Add("slope", segment.Slope).Add("curvature", segment.Curvature);
    }

    private string Sentence() =>
        $"Found {Count} in {Counted(series.Values.Length, "row")} of '{series.Name}'" +
        (HasTimes ? $" against '{series.TimeName}'" : "") +
        $", with noise {Phrases.Rounded(fit.Noise)}" +
        (options.Weight is null ? $" and {Counted(fit.Outliers.Count, "outlier")}." : ".") +
        (fit.Period is double period ? $" A season of {period:g4} steps was set aside." : "") +
        (series.IsReordered ? " The rows were put in order of time, and are counted in that order." : "");

    private IEnumerable<string> Segments()
    {
        string[] terms = ["level", $"slope per {series.TimeUnit}", "curvature"];
        string[] columns = ["row", .. HasTimes ? [series.TimeName] : (string[])[], .. terms[..(options.Order + 1)]];
        object[] RowOf(TrendSegment segment) =>
        [
            segment.Start,
            .. HasTimes ? [series.TimeOf(segment.Start)] : (object[])[],
            .. ((object[])[segment.Level, segment.Slope, segment.Curvature])[..(options.Order + 1)],
        ];

        string[] lines = Tables.ToLines(new Table(columns, [.. fit.Segments.Take(MostListed).Select(RowOf)]));
        int more = fit.Segments.Count - MostListed;
        return more > 0 ? lines.Append($"... and {more} more, which --json lists.") : lines;
    }
}
