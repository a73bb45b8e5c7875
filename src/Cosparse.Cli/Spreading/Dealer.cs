namespace Cosparse.Cli;

/// <summary>Hands out jobs as threads come free, and passes on their results.</summary>
internal sealed class Dealer<T>(JobList jobs, Crew<T> crew)
{
    // So many jobs for each thread may be under way or waiting for an earlier one.
    private const int Window = 4;

    private readonly Dictionary<int, JobResult<T>> _early = [];
    private int _dealt, _finished, _taken;

    public void Run(Action<int, T> take, CancellationToken cancellation)
    {
        while (_taken < jobs.Pending.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            while (_dealt < jobs.Pending.Count && _dealt - _finished <= crew.Size
                && _dealt - _taken < Window * crew.Size)
            {
                crew.Start(jobs.Pending[_dealt++]);
            }

            if (crew.TryTake(out JobResult<T>? result, Timeout.Infinite))
            {
                _finished++;
                PassOn(result, take);
            }
        }
    }

    private void PassOn(JobResult<T> result, Action<int, T> take)
    {
        _early.Add(result.Number, result);
        while (_taken < _dealt
            && _early.Remove(jobs.IsOrdered ? jobs.Pending[_taken] : result.Number, out JobResult<T>? next))
        {
            _taken++;
            take(next.Number, next.ValueOrThrow());
        }
    }
}
