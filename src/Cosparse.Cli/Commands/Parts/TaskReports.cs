using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>The results of the library's tasks, as parts of a report.</summary>
internal static class TaskReports
{
    public static Report ToReport(this TaskResult result) => SolveSummary.Of(result).ToReport();

    public static Report AddAll(this Report report, IReadOnlyDictionary<string, double> parameters)
    {
        // Going by the keys spares the start of a run the code for pairs, which is not precompiled.
        foreach (string name in parameters.Keys)
        {
            report.Add(name, parameters[name]);
        }

        return report;
    }
}
