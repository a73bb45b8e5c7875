using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Runs independent solves side by side. Threads that find none left go back to serving the kernels.</summary>
internal static class ConcurrentSolves
{
    /// <summary>The results of solves 0 to count − 1. If some fail, the first of them gives the error.</summary>
    public static TResult[] Run<TResult>(int count, Func<int, TResult> solve, IProgress<SolverProgress>? progress)
    {
        var results = new TResult[count];
        var failures = new Exception?[count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = Parallelism.MaxThreads };
        var gate = new Lock();
        int done = 0;
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering), options, Solve);
        if (Array.Find(failures, failure => failure is not null) is { } first)
        {
            ExceptionDispatchInfo.Throw(first);
        }

        return results;

        void Solve(int number, ParallelLoopState loop)
        {
            Workers.CountBusyThreads(1);
            try
            {
                results[number] = solve(number);
                lock (gate)
                {
                    done++;
                    progress?.Report(new("problems", done, done / (double)count));
                }
            }
            catch (Exception failure)
            {
                failures[number] = failure;
                loop.Break();
            }

            Workers.CountBusyThreads(-1);
        }
    }
}
