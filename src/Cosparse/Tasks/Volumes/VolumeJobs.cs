using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// A volume's work as numbered jobs, for an <see cref="IJobScheduler"/>. They are independent, and are the same in
/// every process that has the same data and options. A job need not be one slice, so treat its result as opaque.
/// </summary>
public sealed class VolumeJobs
{
    private readonly Type _kind;
    private readonly Func<int, IProgress<SolverProgress>?, CancellationToken, TaskResult> _run;
    private readonly Action<TaskResult> _take;
    private int _taken;

    internal VolumeJobs(
        int count,
        string noun,
        Type kind,
        Func<int, IProgress<SolverProgress>?, CancellationToken, TaskResult> run,
        Action<TaskResult> take) => (Count, Noun, _kind, _run, _take) = (count, noun, kind, run, take);

    /// <summary>The number of jobs.</summary>
    public int Count { get; }

    /// <summary>What the jobs are, in the plural, for a line of progress.</summary>
    public string Noun { get; }

    /// <summary>Does one job, counting from zero. Several threads may call this at once, in any order.</summary>
    /// <exception cref="InvalidInputException">The job's data cannot be used.</exception>
    public TaskResult Run(int job, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(job);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(job, Count);
        cancellation.ThrowIfCancellationRequested();
        return _run(job, progress, cancellation);
    }

    /// <summary>Accepts a job's result. Call it for each job in order, from one thread at a time.</summary>
    /// <exception cref="InvalidOperationException">It is not this job's turn.</exception>
    public void Take(int job, TaskResult result)
    {
        if (job != _taken || job >= Count)
        {
            throw new InvalidOperationException(
                $"The scheduler gave job {job} after {_taken} of {Count}. Results must come in order, once each.");
        }

        _take(Checked(result));
        _taken++;
    }

    /// <summary>A job's result as bytes, for another process or a later run. Later releases can read them.</summary>
    public byte[] Serialize(TaskResult result) => ResultCodec.Write(Checked(result));

    /// <summary>The result that <see cref="Serialize"/> was given, to the bit.</summary>
    /// <exception cref="InvalidDataException">The bytes are no result of this task, or are too new.</exception>
    public TaskResult Deserialize(byte[] bytes)
    {
        ArgumentNullException.ThrowIfNull(bytes);
        return ResultCodec.Read(bytes, _kind);
    }

    internal void RequireAllTaken()
    {
        if (_taken < Count)
        {
            throw new InvalidOperationException($"The scheduler returned after {_taken} of {Count} jobs.");
        }
    }

    private TaskResult Checked(TaskResult result) =>
        result?.GetType() == _kind ? result : throw new ArgumentException("No job made this.", nameof(result));
}
