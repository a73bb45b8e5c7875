namespace Cosparse.Cli;

/// <summary>One list of jobs on several ranks: rank 0 deals, and its helpers serve.</summary>
internal sealed class Round<T>(JobList jobs, Crew<T> crew, Ranks ranks)
    where T : IParcel<T>
{
    public void Run(Action<int, T> take)
    {
        ranks.Meet($"{jobs.Total} {jobs.Noun} {jobs.Identity}", crew.Size);
        ranks.AreSpent = !jobs.IsTakenEverywhere;
        if (ranks.IsFirst)
        {
            Lead(take);
            return;
        }

        using BinaryReader results = Parcels.Open(Serve().Body);
        while (results.BaseStream.Position < results.BaseStream.Length)
        {
            take(results.ReadInt32(), T.Read(results));
        }
    }

    private void Lead(Action<int, T> take)
    {
        byte[] results = Parcels.Pack(writer => new Dealer<T>(jobs, crew, ranks).Run(
            (number, result) =>
            {
                take(number, result);
                if (jobs.IsTakenEverywhere)
                {
                    writer.Write(number);
                    result.Write(writer);
                }
            },
            ranks.Cancellation));
        foreach (int rank in jobs.IsTakenEverywhere ? ranks.Post.Peers : [])
        {
            ranks.Post.Send(rank, Topic.Results, [.. jobs.Earlier, .. results]);
        }
    }

    /// <summary>Runs jobs until it is cancelled, or is sent the results of all.</summary>
    private Message Serve()
    {
        while (true)
        {
            if (ranks.TryReceive(out Message? message))
            {
                if (message.Topic == Topic.Results)
                {
                    return message;
                }

                crew.Start(Parcels.Open(message.Body).ReadInt32());
            }
            else if (crew.TryTake(out JobResult<T>? result, ranks.Post.PauseMilliseconds))
            {
                ranks.Post.Send(0, Topic.Result, result.Pack());
            }
        }
    }
}
