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
    /// <param name="run">
    /// Does one job, on any thread of any rank, with the progress and the cancellation of the invocation that it is
    /// given. Its result must follow from the number alone. If it throws, the call does so in that job's turn.
    /// </param>
    /// <param name="take">Is given each result in order of number, on the calling thread of rank 0.</param>
    public static void InOrder<T>(
        Invocation invocation, string noun, int count, Func<int, Invocation, T> run, Action<int, T> take)
        where T : IParcel<T> =>
        Run(invocation, new JobList(noun, count, [.. Enumerable.Range(0, count)]) { IsOrdered = true }, run, take);

    /// <summary>As <see cref="InOrder"/>, for any list of jobs.</summary>
    public static void Run<T>(Invocation invocation, JobList jobs, Func<int, Invocation, T> run, Action<int, T> take)
        where T : IParcel<T>
    {
        // The bar of a lone job is more telling than a count.
        Invocation inner = invocation with { Progress = jobs.Total == 1 ? invocation.Progress : null, IsJob = true };
        IProgress<Solvers.SolverProgress>? bar = jobs.Total == 1 ? null : invocation.Progress;
        int done = jobs.Total - jobs.Pending.Count;
        ShowProgress();
        if (invocation.IsJob || Math.Min(Parallelism.MaxThreads, jobs.Pending.Count) <= 1)
        {
            foreach (int number in jobs.Pending)
            {
                invocation.Cancellation.ThrowIfCancellationRequested();
                Take(number, run(number, inner));
            }

            return;
        }

        using var crew = new Crew<T>(Parallelism.MaxThreads, inner, run);
        new Dealer<T>(jobs, crew).Run(Take, invocation.Cancellation);

        void Take(int number, T result)
        {
            take(number, result);
            done++;
            ShowProgress();
        }

        void ShowProgress() =>
            bar?.Report(new($"{done} of {jobs.Total} {jobs.Noun}", 0, done / Math.Max(jobs.Total, 1.0)));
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
}
