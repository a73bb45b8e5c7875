using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// A task on a whole stack or scan. It hands over each slice as soon as its turn comes and keeps only one, so its
/// memory does not grow with their number.
/// </summary>
/// <typeparam name="TSlice">The result for one page or slice.</typeparam>
public abstract class Volume<TSlice>
    where TSlice : TaskResult
{
    private readonly string _noun;

    private protected Volume(int count, string noun) => (Count, _noun) = (count, noun);

    /// <summary>The number of slices that a run makes.</summary>
    public int Count { get; }

    /// <summary>Makes the slices one after another, each on all threads.</summary>
    /// <param name="take">Is given each slice in order, on the calling thread.</param>
    /// <param name="progress">Is told of each slice, or of the iterations if there is only one.</param>
    /// <param name="cancellation">Is checked at each iteration.</param>
    /// <exception cref="InvalidInputException">A slice's data cannot be used, or every slice is empty.</exception>
    public VolumeResult<TSlice> Run(
        Action<TSlice> take, IProgress<SolverProgress>? progress = null, CancellationToken cancellation = default) =>
        RunOn(new SerialScheduler(progress, cancellation), take);

    /// <summary>Makes the same slices, to the bit, as jobs that run where and when a scheduler says.</summary>
    /// <param name="scheduler">Supplies the threads or processes, the progress and the cancellation.</param>
    /// <param name="take">Is given each slice in order.</param>
    /// <exception cref="InvalidInputException">A slice's data cannot be used, or every slice is empty.</exception>
    public VolumeResult<TSlice> RunOn(IJobScheduler scheduler, Action<TSlice> take)
    {
        ArgumentNullException.ThrowIfNull(scheduler);
        ArgumentNullException.ThrowIfNull(take);
        var tally = new SliceTally<TSlice>(Count);
        var jobs = new VolumeJobs(Count, _noun, typeof(TSlice), Solve, result =>
        {
            var slice = (TSlice)result;
            tally.Add(slice, IsEmpty(slice));
            take(ToHandOver(slice));
        });
        scheduler.Run(jobs);
        jobs.RequireAllTaken();
        return new(tally.Middle, tally.MiddleIndex, tally.Whole with { Notices = Conclude(tally) });
    }

    /// <summary>A choice among so many parts of a scan, checked; all of them if there is none.</summary>
    private protected static int[] Chosen(IReadOnlyList<int>? choice, int count, string noun)
    {
        int[] chosen = new int[choice?.Count ?? count];
        for (int i = 0; i < chosen.Length; i++)
        {
            chosen[i] = choice?[i] ?? i;
            if (chosen[i] < 0 || chosen[i] >= count)
            {
                throw new InvalidInputException($"There is no {noun} {chosen[i]}. The scan has 0 to {count - 1}.");
            }
        }

        return chosen.Length > 0 ? chosen : throw new InvalidInputException($"The choice of {noun}s is empty.");
    }

    /// <summary>Makes a slice, on any thread. The result must follow from the index alone.</summary>
    private protected abstract TSlice Solve(
        int index, IProgress<SolverProgress>? progress, CancellationToken cancellation);

    /// <summary>Whether a slice had no data, and so cannot stand for the others.</summary>
    private protected virtual bool IsEmpty(TSlice slice) => false;

    private protected virtual TSlice ToHandOver(TSlice slice) => slice;

    /// <summary>The warnings of the whole, or its refusal.</summary>
    private protected abstract Notice[] Conclude(SliceTally<TSlice> tally);
}
