using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>
/// Runs numbered jobs, such as the slices of a volume, on all threads and, under <c>mpirun</c>, on all ranks, each
/// of which gets another job as it comes free. One bar counts them.
/// </summary>
/// <remarks>
/// Every rank runs the command up to the call, so each reads the inputs for itself, and only results travel. The call
/// returns on rank 0 alone: what follows it is ordinary code for one process. Call it once for a file, even if there
/// is only one job. Inside a job, as for a volume in a batch, it runs the jobs one after another.
/// </remarks>
internal static class Jobs
{
    /// <summary>Runs jobs 0 to count − 1. No more than a few results for each thread wait for their turn.</summary>
    /// <param name="invocation">The run.</param>
    /// <param name="noun">What the jobs are, in the plural, for the bar.</param>
    /// <param name="count">The number of jobs.</param>
    /// <param name="serializer">Carries results between ranks, and into the journal.</param>
    /// <param name="run">
    /// Does one job, on any thread of any rank, with the progress and the cancellation of the invocation that it is
    /// given. Its result must follow from the number alone. If it throws, the call does so in that job's turn.
    /// </param>
    /// <param name="take">Is given each result in order of number, on the calling thread of rank 0.</param>
    public static void InOrder<T>(
        Invocation invocation,
        string noun,
        int count,
        Serializer<T> serializer,
        Func<int, Invocation, T> run,
        Action<int, T> take)
    {
        // Only a cluster starts a journal, but any run finishes one.
        string? path = invocation is { IsJob: false, IsWorker: false } && count > 1 ? invocation.JournalPath : null;
        using Journal? journal = path is not null && (invocation.Ranks is not null || File.Exists(path))
            ? new(path, RunIdentity.Of(invocation.Parsed))
            : null;
        int resumed = 0;
        foreach (byte[] body in journal?.Replay() ?? [])
        {
            take(resumed++, serializer.Unpack(body));
        }

        // Enumerable.Range would have every run compile its vector code.
        int[] pending = new int[count - resumed];
        for (int i = 0; i < pending.Length; i++)
        {
            pending[i] = resumed + i;
        }

        var jobs = new JobList(noun, count, pending) { IsOrdered = true };
        Run(invocation, jobs, serializer, run, (number, result) =>
        {
            journal?.Append(serializer.Pack(result));
            take(number, result);
        });
        if (journal is not null)
        {
            invocation.Outputs.RemoveAfterwards(path!);
        }
    }

    /// <summary>As <see cref="InOrder"/>, for any list of jobs.</summary>
    public static void Run<T>(
        Invocation invocation,
        JobList jobs,
        Serializer<T> serializer,
        Func<int, Invocation, T> run,
        Action<int, T> take)
    {
        // The bar of a lone job is more telling than a count.
        bool isLone = jobs.Total == 1;
        Invocation inner =
            invocation with { Progress = isLone ? invocation.Progress : null, IsJob = true, Ranks = null };
        if (isLone && !jobs.IsTakenEverywhere)
        {
            invocation.Ranks?.RetireWorker();
        }

        Ranks? ranks = invocation.Ranks is { AreSpent: false } fresh ? fresh : null;
        int done = jobs.Total - jobs.Pending.Count;
        ShowProgress();
        if (ranks is null && (invocation.IsJob || Math.Min(Parallelism.MaxThreads, jobs.Pending.Count) <= 1))
        {
            foreach (int number in jobs.Pending)
            {
                invocation.Cancellation.ThrowIfCancellationRequested();
                Take(number, run(number, inner));
            }

            return;
        }

        using var pool = new WorkerPool<T>(Parallelism.MaxThreads, inner, run);
        if (ranks is null)
        {
            new Scheduler<T>(jobs, serializer, pool, null).Run(Take, invocation.Cancellation);
        }
        else
        {
            new DistributedJobs<T>(jobs, serializer, pool, ranks).Run(Take);
        }

        void Take(int number, T result)
        {
            take(number, result);
            done++;
            ShowProgress();
        }

        void ShowProgress() => (isLone ? null : invocation.Progress)?.Report(
            new($"{done} of {jobs.Total} {jobs.Noun}", 0, done / Math.Max(jobs.Total, 1.0)));
    }
}

/// <summary>The jobs of one call.</summary>
/// <param name="Noun">What they are, in the plural.</param>
/// <param name="Total">How many there are, with those that an earlier run finished.</param>
/// <param name="Pending">The numbers of those to run. Only rank 0's list counts.</param>
internal sealed record JobList(string Noun, int Total, IReadOnlyList<int> Pending)
{
    /// <summary>Whether results are taken in the list's order, and not as they come.</summary>
    public bool IsOrdered { get; init; }

    /// <summary>Whether every rank takes the results, at the end, and returns from the call.</summary>
    public bool IsTakenEverywhere { get; init; }

    /// <summary>For the other ranks to take too: the number and the body of each job that rank 0 resumed.</summary>
    public byte[] Earlier { get; init; } = [];

    /// <summary>A fingerprint of what the numbers stand for, which must be the same on every rank.</summary>
    public string Identity { get; init; } = "";
}
