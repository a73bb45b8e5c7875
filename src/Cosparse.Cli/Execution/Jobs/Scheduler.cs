namespace Cosparse.Cli;

/// <summary>Hands out jobs as threads come free, here or on other ranks, and passes on their results.</summary>
internal sealed class Scheduler<T>(JobList jobs, Serializer<T> serializer, WorkerPool<T> pool, Ranks? ranks)
{
    // So many jobs for each thread may be dispatched and not yet taken, which bounds the memory of results that wait.
    private const int Window = 4;

    private readonly IReadOnlyList<int> _threads = ranks?.Threads ?? [pool.Size];
    private readonly int[] _loads = new int[ranks?.Count ?? 1];
    private readonly Dictionary<int, JobResult<T>> _early = [];
    private int _dispatched, _taken;

    public void Run(Action<int, T> take, CancellationToken cancellation)
    {
        int threads = _threads.Sum();
        while (_taken < jobs.Pending.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            Dispatch(threads);
            if (ranks is not null && ranks.TryReceive(out Message? message))
            {
                PassOn(message.Rank, JobResult<T>.Unpack(message.Body, serializer), take);
            }
            else if (pool.TryTake(out JobResult<T>? result, ranks?.Transport.PauseMilliseconds ?? Timeout.Infinite))
            {
                PassOn(0, result, take);
            }
        }
    }

    private void Dispatch(int threads)
    {
        while (_dispatched < jobs.Pending.Count && _dispatched - _taken < Window * threads)
        {
            // Jobs in hand hide the time of a message, but near the end they would wait while another rank is free.
            int spare = Math.Min((jobs.Pending.Count - _dispatched) / (Window * threads), jobs.IsOrdered ? 1 : Window);
            int rank = Enumerable.Range(0, _loads.Length).MinBy(each => (double)_loads[each] / _threads[each]);
            if (_loads[rank] >= (1 + spare) * _threads[rank])
            {
                return;
            }

            int number = jobs.Pending[_dispatched++];
            _loads[rank]++;
            if (rank == 0)
            {
                pool.Start(number);
            }
            else
            {
                ranks!.Transport.Send(rank, MessageTag.Job, MessageBody.Pack(writer => writer.Write(number)));
            }
        }
    }

    private void PassOn(int rank, JobResult<T> result, Action<int, T> take)
    {
        _loads[rank]--;
        _early.Add(result.Number, result);
        while (_taken < _dispatched
            && _early.Remove(jobs.IsOrdered ? jobs.Pending[_taken] : result.Number, out JobResult<T>? next))
        {
            _taken++;
            take(next.Number, next.ValueOrThrow());
        }
    }
}
