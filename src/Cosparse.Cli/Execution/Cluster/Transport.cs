using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Cosparse.Cli;

/// <summary>Carries messages between rank 0 and its workers, and notices when one of them falls silent.</summary>
/// <remarks>
/// MPI's own ways to wait keep a processor busy, which a working rank may need. So this polls and sleeps. While the
/// caller computes, a thread of its own keeps the heartbeats going.
/// </remarks>
internal sealed class Transport : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly Mpi _mpi;
    private readonly Action _dismiss;
    private readonly int _patience;
    private readonly Lock _gate = new();
    private readonly Queue<Message> _inbox = [];
    private readonly List<Mpi.Transfer> _sending = [];
    private readonly Timer _watch;

    /// <summary>For each rank that has not said goodbye, the ticks since it was last heard.</summary>
    private readonly Dictionary<int, int> _silences;

    private Mpi.Transfer? _receiving;
    private long _activeAt = Stopwatch.GetTimestamp();
    private int _ticks;
    private bool _hasSaidGoodbye, _isClosed;

    /// <param name="mpi">The library.</param>
    /// <param name="timeout">The silence after which a rank counts as lost.</param>
    /// <param name="dismiss">Is called on a worker, from any thread, once rank 0 has left or is lost.</param>
    public Transport(Mpi mpi, TimeSpan timeout, Action dismiss)
    {
        (_mpi, _patience, _dismiss) = (mpi, (int)(timeout / Tick), dismiss);
        Peers = mpi.Rank == 0 ? [.. Enumerable.Range(1, mpi.Size - 1)] : [0];
        _silences = Peers.ToDictionary(rank => rank, _ => 0);
        _watch = new(_ => Watch(), null, Tick, Tick);
    }

    /// <summary>The ranks that this one speaks to.</summary>
    public IReadOnlyList<int> Peers { get; }

    /// <summary>The error to end with, once a rank is lost.</summary>
    public RankException? Loss { get; private set; }

    /// <summary>How long to sleep before the next poll: the longer the lull, the less a delay matters.</summary>
    public int PauseMilliseconds => Math.Clamp((int)Stopwatch.GetElapsedTime(_activeAt).TotalMilliseconds / 32, 1, 20);

    public void Send(int rank, MessageTag tag, byte[] body)
    {
        lock (_gate)
        {
            _sending.Add(_mpi.StartSending(new(rank, tag, body)));
            _activeAt = Stopwatch.GetTimestamp();
        }
    }

    /// <exception cref="RankException">A rank is lost.</exception>
    public bool TryReceive([NotNullWhen(true)] out Message? message)
    {
        lock (_gate)
        {
            Advance();
            return Loss is null ? _inbox.TryDequeue(out message) : throw Loss;
        }
    }

    /// <summary>Waits until a message has come.</summary>
    public void AwaitMessage(CancellationToken cancellation) => Await(() => _inbox.Count > 0, cancellation);

    /// <summary>Waits until what was sent is on its way, since a large message stalls while nobody polls.</summary>
    public void Flush(CancellationToken cancellation) => Await(() => _sending.Count == 0, cancellation);

    /// <summary>Waits for the goodbye of every peer.</summary>
    public void AwaitGoodbyes() => Await(() => _silences.Count == 0, CancellationToken.None);

    public void SayGoodbye()
    {
        lock (_gate)
        {
            _hasSaidGoodbye = true;
            _sending.AddRange(Peers.Select(rank => _mpi.StartSending(new(rank, MessageTag.Goodbye, []))));
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            _watch.Dispose();
        }
    }

    private void Await(Func<bool> isOver, CancellationToken cancellation)
    {
        while (true)
        {
            lock (_gate)
            {
                Advance();
                if (Loss is null ? isOver() : throw Loss)
                {
                    return;
                }

                // Only now, since rank 0's goodbye cancels a worker but may follow a message that it still needs.
                cancellation.ThrowIfCancellationRequested();
            }

            // An answer often comes sooner than the shortest sleep would end.
            Thread.Sleep(Stopwatch.GetElapsedTime(_activeAt).TotalMilliseconds < 0.5 ? 0 : PauseMilliseconds);
        }
    }

    private void Advance()
    {
        _sending.RemoveAll(_mpi.HasEnded);
        while ((_receiving ??= _mpi.TryStartReceiving()) is { } transfer && _mpi.HasEnded(transfer))
        {
            _receiving = null;
            Deliver(transfer.Message);
        }
    }

    private void Deliver(Message message)
    {
        _silences[message.Rank] = 0;
        if (message.Tag == MessageTag.Goodbye)
        {
            _silences.Remove(message.Rank);
            DismissWorker();
        }
        else if (message.Tag != MessageTag.Heartbeat)
        {
            _inbox.Enqueue(message);
            _activeAt = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>Silence is counted in ticks and not by the clock, so that a suspended job loses no rank.</summary>
    private void Watch()
    {
        lock (_gate)
        {
            if (_isClosed || Loss is not null)
            {
                return;
            }

            if (!_hasSaidGoodbye && _ticks++ % Math.Max(_patience / 8, 1) == 0)
            {
                _sending.AddRange(Peers.Select(rank => _mpi.StartSending(new(rank, MessageTag.Heartbeat, []))));
            }

            Advance();
            foreach (int rank in Peers.Where(_silences.ContainsKey))
            {
                if (++_silences[rank] > _patience)
                {
                    // One that died in the midst of a message holds up all that came after it.
                    int lost = _receiving?.Message.Rank ?? rank;
                    Loss = new(Exit.Failure, $"Rank {lost} has not answered for {(_patience * Tick).TotalSeconds} s.");
                    DismissWorker();
                    return;
                }
            }
        }
    }

    private void DismissWorker()
    {
        if (_mpi.Rank != 0)
        {
            _dismiss();
        }
    }
}
