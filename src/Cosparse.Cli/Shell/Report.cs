using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace Cosparse.Cli;

/// <summary>Named values in order, which print as a JSON object.</summary>
/// <remarks>It writes the JSON itself, since loading System.Text.Json would add to every run's time.</remarks>
internal sealed class Report
{
    private readonly List<string> _members = [];

    public Report Add(string name, string text) => AddMember(name, Quote(text));

    public Report Add(string name, bool truth) => AddMember(name, truth ? "true" : "false");

    public Report Add(string name, double number) => AddMember(name, Number(number));

    public Report Add(string name, IEnumerable<string> texts) => AddList(name, texts.Select(Quote));

    public Report Add(string name, IEnumerable<double> numbers) => AddList(name, numbers.Select(Number));

    public Report Add(string name, IEnumerable<Report> inner) => AddList(name, inner.Select(each => each.ToString()));

    public Report Add(string name, Report inner) => AddMember(name, inner.ToString());

    public Report Add(string name, JsonObject inner) => AddMember(name, inner.ToJsonString());

    public Report AddAll(Report other)
    {
        _members.AddRange(other._members);
        return this;
    }

    /// <summary>Adds a list whose items are JSON already.</summary>
    public Report AddList(string name, IEnumerable<string> items) => AddMember(name, $"[{string.Join(", ", items)}]");

    /// <summary>Adds their sentences, and their codes in the same order.</summary>
    public Report AddWarnings(IReadOnlyList<Notice> warnings) =>
        Add("warnings", warnings.Select(each => each.Text)).Add("warningCodes", warnings.Select(each => each.Code));

    /// <summary>Adds what it lacks of the fields that every command reports.</summary>
    public void Complete(double seconds, IReadOnlyList<Notice> warnings)
    {
        AddDefault("solver", "null");
        AddDefault("converged", "true");
        AddDefault("iterations", "null");
        AddDefault("residual", "null");
        AddDefault("parameters", "{}");
        Add("seconds", seconds).AddWarnings(warnings);
    }

    public bool IsFalse(string name) => _members.Contains($"{Quote(name)}: false");

    public override string ToString() => $"{{{string.Join(", ", _members)}}}";

    /// <summary>JSON has no infinity and no NaN, so they become null.</summary>
    private static string Number(double number) =>
        double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "null";

    private static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char character in text)
        {
            if (character is < ' ' or > '~' or '"' or '\\')
            {
                quoted.Append("\\u").Append(((int)character).ToString("x4", CultureInfo.InvariantCulture));
            }
            else
            {
                quoted.Append(character);
            }
        }

        return quoted.Append('"').ToString();
    }

    private void AddDefault(string name, string json)
    {
        string start = $"{Quote(name)}:";
        if (!_members.Exists(member => member.StartsWith(start, StringComparison.Ordinal)))
        {
            AddMember(name, json);
        }
    }

    private Report AddMember(string name, string json)
    {
        _members.Add($"{Quote(name)}: {json}");
        return this;
    }
}
