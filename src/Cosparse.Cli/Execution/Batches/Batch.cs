using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>Does a command's work for each file of a plan. Each output is written as soon as it is made.</summary>
internal sealed class Batch(BatchPlan plan, FileWork work)
{
    public bool SkipsExisting { get; init; }

    public Outcome Run(Invocation invocation)
    {
        if (!invocation.IsWorker)
        {
            OutputFolder.Prepare(plan);
        }

        var tally = new BatchTally(plan, keepsEntries: invocation.IsJson);
        var files = new JobList("files", plan.Items.Count, [.. Enumerable.Range(0, plan.Items.Count)])
        {
            Identity = invocation.Ranks is null ? "" : plan.Digest(),
        };
        try
        {
            Jobs.Run(invocation, files, FileResult.Serializer, Restore, Take);
        }
        catch (Exception error) when (error is OperationCanceledException or RankException or IOException
            && !invocation.IsWorker)
        {
            tally.Stop(Exit.Explain(error));
        }

        return tally.ToOutcome();

        void Take(int number, FileResult result)
        {
            tally.Add(number, result);
            if (result.IsDiskFull)
            {
                throw new IOException("Stopped, as the disk is full.");
            }
        }
    }

    private FileResult Restore(int number, Invocation invocation)
    {
        BatchItem item = plan.Items[number];
        Report entry = new Report().Add("input", item.Source).Add("output", item.Output);
        if (SkipsExisting && new FileInfo(item.Output) is { Exists: true, Length: > 0 })
        {
            return new(FileStatus.Skipped, entry.Add("status", "skipped").ToString());
        }

        try
        {
            Outcome outcome = Write(item, invocation with { Outputs = new Outputs { Only = item.Output } });
            entry.Add("status", "written").AddAll(outcome.Report)
                .AddWarnings(Remedies.AddTo(outcome.Warnings, invocation.Parsed.CommandResult.Command));
            return new(FileStatus.Written, entry.ToString())
            {
                Warnings = outcome.Warnings,
                IsUnconverged = outcome.Report.IsFalse("converged"),
            };
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            string cause = Exit.Explain(error).Message;
            cause = cause.StartsWith(item.File, StringComparison.Ordinal) ? cause : $"{item.Source}: {cause}";
            return new(FileStatus.Failed, entry.Add("status", "failed").Add("error", cause).ToString())
            {
                Error = cause,
                IsDiskFull = OutputFolder.IsFull(error),
            };
        }
    }

    private Outcome Write(BatchItem item, Invocation invocation)
    {
        // A pipe or a device has no length, and opening one that was merely found could wait for ever.
        if (!item.IsNamed && new FileInfo(new RealPaths().Of(item.File)) is { Exists: true, Length: 0 })
        {
            throw new InvalidDataException($"{item.File}: The file is empty.");
        }

        _ = ArraySource.Locate(item.Source);
        Outputs.CreateFolder(Path.GetDirectoryName(item.Output)!);
        Outcome outcome = ReadingNotes.Around(() => work(item.Source, item.Output, invocation), item.Source);
        return invocation.Outputs.Commit(outcome, invocation.Cancellation);
    }
}
