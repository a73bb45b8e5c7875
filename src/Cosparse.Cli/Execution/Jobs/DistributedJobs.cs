namespace Cosparse.Cli;

/// <summary>One list of jobs on several ranks: rank 0 schedules, and its workers serve.</summary>
internal sealed class DistributedJobs<T>(JobList jobs, Serializer<T> serializer, WorkerPool<T> pool, Ranks ranks)
{
    public void Run(Action<int, T> take)
    {
        ranks.Meet($"{jobs.Total} {jobs.Noun} {jobs.Identity}", pool.Size);
        ranks.AreSpent = !jobs.IsTakenEverywhere;
        if (ranks.IsRoot)
        {
            Lead(take);
            return;
        }

        using BinaryReader results = MessageBody.Open(Serve().Body);
        while (results.BaseStream.Position < results.BaseStream.Length)
        {
            take(results.ReadInt32(), serializer.Read(results));
        }
    }

    private void Lead(Action<int, T> take)
    {
        byte[] results = MessageBody.Pack(writer => new Scheduler<T>(jobs, serializer, pool, ranks).Run(
            (number, result) =>
            {
                take(number, result);
                if (jobs.IsTakenEverywhere)
                {
                    writer.Write(number);
                    serializer.Write(writer, result);
                }
            },
            ranks.Cancellation));
        foreach (int rank in jobs.IsTakenEverywhere ? ranks.Transport.Peers : [])
        {
            ranks.Transport.Send(rank, MessageTag.Results, [.. jobs.Earlier, .. results]);
        }
    }

    /// <summary>Runs jobs until it is cancelled, or is sent the results of all.</summary>
    private Message Serve()
    {
        while (true)
        {
            if (ranks.TryReceive(out Message? message))
            {
                if (message.Tag == MessageTag.Results)
                {
                    return message;
                }

                pool.Start(MessageBody.Open(message.Body).ReadInt32());
            }
            else if (pool.TryTake(out JobResult<T>? result, ranks.Transport.PauseMilliseconds))
            {
                ranks.Transport.Send(0, MessageTag.Result, result.Pack(serializer));
            }
        }
    }
}
