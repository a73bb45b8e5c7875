using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>The results of the library's tasks, as parts of a report.</summary>
internal static class TaskReports
{
    public static Report ToReport(this TaskResult result) => SolveSummary.Of(result).ToReport();
}
