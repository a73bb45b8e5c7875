using Cosparse.Theory;

namespace Cosparse.Cli;

/// <summary>What <c>inspect</c> found, as a table for a reader and as a report for <c>--json</c>.</summary>
internal sealed class Findings
{
    private const int LabelWidth = 36;
    private const int LineWidth = 100;

    private readonly List<string> _lines = [];
    private readonly List<string> _advice = [];
    private readonly Report _report = new();

    /// <summary>The figures by name, and then the advice.</summary>
    public Report ToReport() => _report.Add("advice", _advice);

    public string[] ToLines() => [.. _lines, .. _advice.SelectMany(paragraph => Wrap(paragraph).Prepend(""))];

    public Findings Section(string title)
    {
        _lines.Add(title);
        return this;
    }

    public Findings Add(string name, string label, string text)
    {
        _report.Add(name, text);
        return Row(label, text);
    }

    public Findings Add(string name, string label, double number, string text)
    {
        _report.Add(name, number);
        return Row(label, text);
    }

    public Findings Add(string name, string label, Quantity quantity, string note = "")
    {
        _report.Add(name, ReportOf(quantity));
        return Row(label, $"{quantity}{note}");
    }

    /// <summary>A question that may have been too large to decide.</summary>
    public Findings Add(string name, string label, bool? truth, string undecided = "too large to decide")
    {
        AddTruth(_report, name, truth);
        return Row(label, truth switch { true => "yes", false => "no", null => undecided });
    }

    /// <summary>A condition that holds if its side is below 1.</summary>
    public Findings AddCondition(string name, string label, Quantity side)
    {
        bool? holds = side.IsBelow(1);
        _report.Add(name, AddTruth(ReportOf(side), "holds", holds));
        return Row(label, $"{holds switch { true => "holds", false => "fails", null => "undecided" }}: {side}");
    }

    public Findings Advise(string paragraph)
    {
        _advice.Add(paragraph);
        return this;
    }

    private static Report ReportOf(Quantity quantity) => new Report()
        .Add("value", quantity.Value)
        .Add("lower", quantity.Lower)
        .Add("upper", quantity.Upper)
        .Add("certainty", quantity.Certainty.ToString().ToLowerInvariant());

    // A report writes NaN as null.
    private static Report AddTruth(Report report, string name, bool? truth) =>
        truth is bool known ? report.Add(name, known) : report.Add(name, double.NaN);

    private static IEnumerable<string> Wrap(string paragraph)
    {
        while (paragraph.Length > LineWidth && paragraph.LastIndexOf(' ', LineWidth) is > 0 and int end)
        {
            yield return paragraph[..end];
            paragraph = paragraph[(end + 1)..];
        }

        yield return paragraph;
    }

    private Findings Row(string label, string text)
    {
        _lines.Add($"  {label,-LabelWidth}{text}");
        return this;
    }
}
