using Cosparse.Experiments;

namespace Cosparse.Cli;

/// <summary>Our figures beside the published ones, for a reader and for a program.</summary>
internal static class Comparisons
{
    /// <summary>A table, and under it a numbered note with the reason for each difference.</summary>
    public static string[] ToLines(IReadOnlyList<Comparison> comparisons)
    {
        List<string> notes = [.. comparisons.Select(ReasonOf).OfType<string>().Distinct()];
        var table = new Table(
            ["", "Published", "Ours", "Agrees"],
            [.. comparisons.Select(each => new object[] { each.Subject, each.Published, each.Ours, Verdict(each) })]);
        return [.. Tables.ToLines(table), .. notes.SelectMany((note, i) => (string[])["", $"[{i + 1}] {note}"])];

        string Verdict(Comparison comparison) =>
            ReasonOf(comparison) is { } reason ? $"no [{notes.IndexOf(reason) + 1}]"
            : comparison.Agrees is bool agrees ? (agrees ? "yes" : "no")
            : "";
    }

    public static Report ToReport(Comparison comparison)
    {
        Report report = new Report()
            .Add("subject", comparison.Subject)
            .Add("ours", comparison.Ours)
            .Add("value", comparison.Value);
        if (comparison.Agrees is bool agrees)
        {
            report.Add("published", comparison.Published).Add("agrees", agrees);
        }

        if (comparison.IsQuoted)
        {
            report.Add("published", comparison.Published).Add("quoted", true);
        }

        return ReasonOf(comparison) is { } reason ? report.Add("reason", reason) : report;
    }

    private static string? ReasonOf(Comparison comparison) => comparison.Agrees == false ? comparison.Reason : null;
}
