namespace Cosparse.Cli;

/// <summary>Adds up the measurements that the robust loss left out of pages, slices or right-hand sides.</summary>
internal sealed class OutlierTally
{
    public const string Name = "outliers";

    private double? _count;

    /// <summary>A sentence after a space, or nothing if no outliers were sought.</summary>
    public string Sentence => _count is double count ? $" Left out {Phrases.Counted(count, "outlier")}." : "";

    public void Add(double? count) => _count = count is null ? _count : (_count ?? 0) + count;

    public void Add(IReadOnlyDictionary<string, double> parameters) =>
        Add(parameters.TryGetValue(Name, out double count) ? count : null);

    /// <summary>Adds one part's parameters to a report, with the outliers of all in place of its own.</summary>
    public Report AddTo(Report report, IReadOnlyDictionary<string, double>? parameters = null)
    {
        // Going by the keys spares the start of a run the code for pairs, which is not precompiled.
        foreach (string name in parameters?.Keys ?? [])
        {
            if (name != Name)
            {
                report.Add(name, parameters![name]);
            }
        }

        return _count is double count ? report.Add(Name, count) : report;
    }
}
