namespace Cosparse.Cli;

/// <summary>What passes between rank 0 and one of its workers. Workers do not speak to each other.</summary>
/// <param name="Rank">The other rank: where it goes, or where it came from.</param>
/// <param name="Tag">What it is.</param>
/// <param name="Body">The rest.</param>
internal sealed record Message(int Rank, MessageTag Tag, byte[] Body);

/// <summary>The kinds of message, in the order of a run.</summary>
internal enum MessageTag
{
    /// <summary>Either way, at any time: the sender is alive.</summary>
    Heartbeat,

    /// <summary>A worker's command and processors, or in answer its threads and whether all have one command.</summary>
    Hello,

    /// <summary>A worker has read its inputs, which have this description.</summary>
    Ready,

    /// <summary>Work for a worker.</summary>
    Job,

    /// <summary>What came of that.</summary>
    Result,

    /// <summary>The results of a whole round of jobs, for workers that go on to another.</summary>
    Results,

    /// <summary>A worker cannot go on.</summary>
    Failure,

    /// <summary>The sender's last message. Rank 0 sends it first.</summary>
    Goodbye,
}

/// <summary>A failure of another rank, with the exit code that it calls for.</summary>
internal sealed class RankException(int code, string message) : ExitException(code, message);
