namespace Cosparse.Cli;

/// <summary>What a batch has to report. It is the same in whatever order the files end.</summary>
internal sealed class BatchTally(BatchPlan plan, bool keepsEntries)
{
    private const int MostWarnings = 10;

    private readonly SortedDictionary<int, string> _entries = [], _failures = [];
    private readonly Dictionary<Notice, (int First, int Count)> _warnings = [];
    private int _written, _skipped;
    private bool _isUnconverged;
    private (int Code, string Message)? _stop;

    public void Add(int number, FileResult result)
    {
        if (keepsEntries)
        {
            _entries.Add(number, result.Json);
        }

        if (result.Status == FileStatus.Failed)
        {
            _failures.Add(number, result.Error);
            return;
        }

        _ = result.Status == FileStatus.Written ? _written++ : _skipped++;
        _isUnconverged |= result.IsUnconverged;
        foreach (Notice warning in result.Warnings)
        {
            (int first, int count) = _warnings.GetValueOrDefault(warning, (number, 0));
            _warnings[warning] = (Math.Min(first, number), count + 1);
        }
    }

    /// <summary>Notes that the batch ended early, and why.</summary>
    public void Stop((int Code, string Message) cause) => _stop = cause;

    public Outcome ToOutcome()
    {
        string[] failures = [.. plan.Unreadable, .. _failures.Values];
        Report report = new Report()
            .Add("converged", !_isUnconverged)
            .Add("written", _written)
            .Add("skipped", _skipped)
            .Add("failed", failures.Length)
            .AddList("files", _entries.Values);
        string kept = _skipped > 0 ? $", and kept {_skipped} that {(_skipped == 1 ? "was" : "were")} there" : "";
        return new(report, [.. Warnings()], () => new([]))
        {
            Summary = () => [$"Wrote {Files(_written)} to {plan.Folder}{kept}."],
            Errors = [.. failures, .. Ending(failures.Length)],
            ExitCode = _stop?.Code ?? (failures.Length > 0 ? Exit.BadInput : Exit.Success),
        };
    }

    private static string Files(int count) => count == 1 ? "1 file" : $"{count} files";

    private IEnumerable<string> Ending(int failures)
    {
        if (failures > 0)
        {
            yield return $"{failures} of {Files(plan.Items.Count + plan.Unreadable.Count)} failed.";
        }

        if (_stop is (_, string cause))
        {
            yield return $"{cause} To go on from here, run the same command with --skip-existing.";
        }
    }

    private IEnumerable<Notice> Warnings()
    {
        if (plan.PassedOver is (int passed, string example))
        {
            yield return new(
                "file-skipped",
                $"Passed over {example}{AndMore(passed)}, as no input of this command has such a name.");
        }

        foreach ((Notice warning, (int first, int count)) in _warnings
            .OrderBy(pair => pair.Value.First).ThenBy(pair => pair.Key.Text, StringComparer.Ordinal)
            .Take(MostWarnings))
        {
            yield return warning with { Text = $"{plan.Items[first].Source}{AndMore(count)}: {warning.Text}" };
        }

        if (_warnings.Count > MostWarnings)
        {
            yield return new(
                "more-warnings",
                $"There are {_warnings.Count - MostWarnings} more warnings. --json lists each file's.");
        }

        static string AndMore(int count) => count > 1 ? $" and {count - 1} more" : "";
    }
}
