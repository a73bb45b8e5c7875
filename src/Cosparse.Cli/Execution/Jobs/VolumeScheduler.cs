using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>Gives a volume of the library the tool's threads, ranks and journal.</summary>
internal sealed class VolumeScheduler(Invocation invocation) : IJobScheduler
{
    public void Run(VolumeJobs jobs) => Jobs.InOrder(
        invocation,
        jobs.Noun,
        jobs.Count,
        new Serializer<TaskResult>(jobs.Serialize, jobs.Deserialize),
        (job, own) => jobs.Run(job, own.Progress, own.Cancellation),
        jobs.Take);
}
