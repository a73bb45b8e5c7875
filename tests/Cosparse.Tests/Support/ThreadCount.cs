using Cosparse.Numerics;

namespace Cosparse.Tests;

/// <summary>Tests that change the process-wide thread count, and so run alone.</summary>
[CollectionDefinition("Threads", DisableParallelization = true)]
public sealed class ThreadCount
{
    /// <summary>Runs a function with a given number of threads.</summary>
    internal static TResult With<TResult>(int threads, Func<TResult> function)
    {
        int before = Parallelism.MaxThreads;
        Parallelism.MaxThreads = threads;
        try
        {
            return function();
        }
        finally
        {
            Parallelism.MaxThreads = before;
        }
    }
}
