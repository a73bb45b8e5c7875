using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Cosparse.Cli;

/// <summary>
/// The processes that share a command's work. Rank 0 runs the command as a lone process would, but hands out jobs.
/// Each of its workers runs it as far as those jobs, and then serves until it is cancelled by rank 0's goodbye.
/// </summary>
internal sealed class Ranks : IDisposable
{
    private const string TimeoutVariable = "COSPARSE_MPI_TIMEOUT";
    private const int TimeoutSeconds = 120;

    private readonly Mpi _mpi;
    private readonly CancellationTokenSource _cancellation;

    private Ranks(Launcher? launcher, TimeSpan timeout, CancellationToken interruption)
    {
        _mpi = new(launcher);
        _cancellation = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        Transport = new(_mpi, timeout, _cancellation.Cancel);
    }

    public Transport Transport { get; }

    public int Count => _mpi.Size;

    public bool IsRoot => _mpi.Rank == 0;

    /// <summary>Whether all ranks were given the same command in the same folder. If not, each runs its own.</summary>
    public bool HaveOneCommand { get; private set; }

    /// <summary>This rank's share of the processors that it may run on.</summary>
    public int Processors { get; private set; }

    /// <summary>On rank 0, the threads of each rank, once they have met.</summary>
    public IReadOnlyList<int>? Threads { get; private set; }

    /// <summary>Whether the workers stay with jobs that are done, and so can take no others.</summary>
    public bool AreSpent { get; set; }

    /// <summary>Is set by an interruption, and on a worker also when it is no longer needed.</summary>
    public CancellationToken Cancellation => _cancellation.Token;

    /// <summary>A sentence on who did the work.</summary>
    public string Summary => Threads is null
        ? $"Rank 0 worked alone, as there was nothing to share among the {Count} ranks."
        : $"{Count} ranks with {Threads.Sum()} threads in all shared the work.";

    /// <summary>Starts MPI, and greets the other ranks.</summary>
    public static Ranks Join(string[] arguments, CancellationToken interruption)
    {
        string timeout = Launch.Variable(TimeoutVariable) ?? $"{TimeoutSeconds}";
        if (!ValueOption.TryParseInteger(timeout, out int seconds) || seconds is < 1 or > 1_000_000)
        {
            throw new InvalidInputException($"{TimeoutVariable} needs a whole number of seconds, not '{timeout}'.");
        }

        var ranks = new Ranks(Launcher.Above(arguments), TimeSpan.FromSeconds(seconds), interruption);
        if (ranks.Count == 1)
        {
            ranks.Leave();
            throw Mpi.Unusable("The launcher started several ranks, but the MPI library that was found sees one.");
        }

        ranks.Greet(RankInfo.OfProcess(arguments));
        return ranks;
    }

    /// <summary>Waits until every rank has come as far as the jobs.</summary>
    /// <param name="inputs">A description of what the jobs work on, which must be the same everywhere.</param>
    /// <param name="threads">The threads that this rank will use.</param>
    public void Meet(string inputs, int threads)
    {
        if (!IsRoot)
        {
            Transport.Send(0, MessageTag.Ready, MessageBody.Pack(writer => writer.WriteTexts([inputs, $"{threads}"])));
            return;
        }

        int[] all = [threads, .. new int[Count - 1]];
        foreach (Message ready in Transport.Peers.Select(_ => Receive()))
        {
            if (MessageBody.Open(ready.Body).ReadTexts() is not [string theirs, string count] || theirs != inputs
                || !ValueOption.TryParseInteger(count, out all[ready.Rank]))
            {
                throw new RankException(
                    Exit.BadInput, $"Rank {ready.Rank} finds other inputs than rank 0. All must see the same files.");
            }
        }

        Threads = all;
    }

    /// <exception cref="RankException">A rank has failed or is lost.</exception>
    public bool TryReceive([NotNullWhen(true)] out Message? message) =>
        Transport.TryReceive(out message) && (message.Tag != MessageTag.Failure ? true : throw new RankException(
            message.Body[0], $"Rank {message.Rank}: {Encoding.UTF8.GetString(message.Body.AsSpan(1))}"));

    /// <inheritdoc cref="TryReceive"/>
    public Message Receive()
    {
        Message? message;
        while (!TryReceive(out message))
        {
            Transport.AwaitMessage(Cancellation);
        }

        return message;
    }

    /// <summary>Ends a worker's part in the command, when there is nothing for it to do.</summary>
    public void RetireWorker()
    {
        AreSpent = true;
        if (!IsRoot)
        {
            Transport.AwaitGoodbyes();
            throw new OperationCanceledException();
        }
    }

    /// <summary>Tells rank 0 why this worker cannot go on.</summary>
    public void ReportFailure(int code, string message) =>
        Transport.Send(0, MessageTag.Failure, [(byte)code, .. Encoding.UTF8.GetBytes(message)]);

    /// <summary>Ends MPI once every rank is done. A worker sleeps here for as long as rank 0 works.</summary>
    /// <exception cref="RankException">A rank is lost, and only <see cref="Abort"/> will end the others.</exception>
    public void Leave()
    {
        if (!IsRoot)
        {
            Transport.AwaitGoodbyes();
        }

        Transport.SayGoodbye();
        Transport.AwaitGoodbyes();
        Transport.Flush(CancellationToken.None);
        Transport.Dispose();
        _mpi.Finish();
    }

    public void Abort(int code)
    {
        Transport.Dispose();
        _mpi.Abort(code);
    }

    public void Dispose()
    {
        Transport.Dispose();
        _cancellation.Dispose();
    }

    private void Greet(RankInfo own)
    {
        if (!IsRoot)
        {
            Transport.Send(0, MessageTag.Hello, MessageBody.Pack(own.Write));
            using BinaryReader answer = MessageBody.Open(Receive().Body);
            (HaveOneCommand, Processors) = (answer.ReadBoolean(), answer.ReadInt32());
            return;
        }

        RankInfo[] all =
        [
            own, .. Transport.Peers.Select(_ => Receive()).OrderBy(hello => hello.Rank)
                .Select(hello => RankInfo.Read(MessageBody.Open(hello.Body))),
        ];
        int[] shares = RankInfo.Shares(all);
        (HaveOneCommand, Processors) = (all.All(each => each.Command == own.Command), shares[0]);
        foreach (int rank in Transport.Peers)
        {
            Transport.Send(rank, MessageTag.Hello, MessageBody.Pack(writer =>
            {
                writer.Write(HaveOneCommand);
                writer.Write(shares[rank]);
            }));
        }
    }
}
