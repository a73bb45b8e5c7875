using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>The threads of this process that run jobs. Those without one are left to the library's kernels.</summary>
internal sealed class WorkerPool<T> : IDisposable
{
    private readonly BlockingCollection<int> _waiting = [];
    private readonly BlockingCollection<JobResult<T>> _finished = [];
    private readonly List<Thread> _threads = [];
    private readonly CancellationTokenSource _stop;
    private readonly Invocation _invocation;
    private readonly Func<int, Invocation, T> _run;

    public WorkerPool(int size, Invocation invocation, Func<int, Invocation, T> run)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(invocation.Cancellation);
        (Size, _invocation, _run) = (size, invocation with { Cancellation = _stop.Token }, run);
    }

    public int Size { get; }

    public void Start(int number)
    {
        _waiting.Add(number);
        if (_threads.Count < Size)
        {
            _threads.Add(new Thread(Work) { IsBackground = true, Name = "Cosparse job" });
            _threads[^1].Start();
        }
    }

    public bool TryTake([NotNullWhen(true)] out JobResult<T>? result, int milliseconds) =>
        _finished.TryTake(out result, milliseconds, _stop.Token);

    /// <summary>Cancels the jobs that are still running, and waits for them.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        _waiting.CompleteAdding();
        _threads.ForEach(thread => thread.Join());
        _waiting.Dispose();
        _finished.Dispose();
        _stop.Dispose();
    }

    private void Work()
    {
        foreach (int number in _waiting.GetConsumingEnumerable())
        {
            Workers.CountBusyThreads(1);
            try
            {
                _stop.Token.ThrowIfCancellationRequested();
                _finished.Add(new(number, _run(number, _invocation), null));
            }
            catch (Exception error)
            {
                _finished.Add(new(number, default, error));
            }

            Workers.CountBusyThreads(-1);
        }
    }
}
