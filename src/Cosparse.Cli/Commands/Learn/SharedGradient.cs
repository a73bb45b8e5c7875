using System.Diagnostics;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>
/// Spreads the terms of a training's gradient over ranks. A term is too short to be asked for on its own, so each
/// rank gets one run of them, as long as its last times say that it can finish with the others.
/// </summary>
internal sealed class SharedGradient(Ranks ranks)
{
    // The weight of the newest time in a rank's pace.
    private const double Adaptation = 0.3;

    /// <summary>The seconds in which each rank does one term on each of its threads.</summary>
    private readonly double[] _paces = new double[ranks.Count];

    /// <summary>The share of each rank that ends the work soonest.</summary>
    public static int[] Divide(int terms, IReadOnlyList<int> threads, IReadOnlyList<double> paces)
    {
        int[] shares = new int[threads.Count];
        for (int term = 0; term < terms; term++)
        {
            shares[Enumerable.Range(0, shares.Length)
                .MinBy(rank => ((shares[rank] / threads[rank]) + 1) * Math.Max(paces[rank], double.Epsilon))]++;
        }

        return shares;
    }

    /// <summary>Computes every term on rank 0. A worker stays here, and computes those that it is asked for.</summary>
    public void Compute(ITerms terms)
    {
        if (ranks.Threads is null)
        {
            ranks.Meet(terms.Identity, Parallelism.MaxThreads);
        }

        while (!ranks.IsRoot)
        {
            Serve(terms, ranks.Receive());
        }

        int[] shares = Divide(terms.Count, ranks.Threads!, _paces), firsts = new int[shares.Length];
        foreach (int rank in ranks.Transport.Peers)
        {
            firsts[rank] = firsts[rank - 1] + shares[rank - 1];
            if (shares[rank] > 0)
            {
                ranks.Transport.Send(
                    rank, MessageTag.Job, Pack(carry => CarryJob(terms, [firsts[rank], shares[rank]], carry)));
            }
            else
            {
                // A rank that was slow once is tried again in the end.
                _paces[rank] *= 0.9;
            }
        }

        ranks.Transport.Flush(ranks.Cancellation);
        double[] seconds = [Timed(terms, 0, shares[0])];
        Learn(0, shares[0], seconds[0]);
        for (int awaited = shares.Skip(1).Count(share => share > 0); awaited > 0; awaited--)
        {
            (int rank, _, byte[] body) = ranks.Receive();
            CarryResult(terms, firsts[rank], shares[rank], seconds, Unpacking(body));
            Learn(rank, shares[rank], seconds[0]);
        }
    }

    private static void CarryJob(ITerms terms, int[] firstAndCount, Carrier carry)
    {
        carry.Values<int>(firstAndCount);
        terms.CarryInputs(carry);
    }

    private static void CarryResult(ITerms terms, int first, int count, double[] seconds, Carrier carry)
    {
        carry.Values<double>(seconds);
        for (int term = first; term < first + count; term++)
        {
            terms.CarryResult(term, carry);
        }
    }

    private static double Timed(ITerms terms, int first, int count)
    {
        long start = Stopwatch.GetTimestamp();
        terms.Compute(first, count);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static byte[] Pack(Action<Carrier> carryAll)
    {
        int length = 0;
        carryAll(bytes => length += bytes.Length);
        byte[] body = GC.AllocateUninitializedArray<byte>(length);
        using var stream = new MemoryStream(body);
        carryAll(bytes => stream.Write(bytes));
        return body;
    }

    private static Carrier Unpacking(byte[] body) => new MemoryStream(body).ReadExactly;

    private void Serve(ITerms terms, Message job)
    {
        int[] run = new int[2];
        CarryJob(terms, run, Unpacking(job.Body));
        double[] seconds = [Timed(terms, run[0], run[1])];
        ranks.Transport.Send(0, MessageTag.Result, Pack(carry => CarryResult(terms, run[0], run[1], seconds, carry)));
    }

    private void Learn(int rank, int share, double seconds)
    {
        double pace = seconds / Math.Max(Blocks.Count(share, ranks.Threads![rank]), 1);
        _paces[rank] = _paces[rank] == 0 ? pace : double.Lerp(_paces[rank], pace, Adaptation);
    }
}
