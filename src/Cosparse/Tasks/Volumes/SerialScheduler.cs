using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Runs jobs one after another on the calling thread, which leaves the other threads to the kernels.</summary>
internal sealed class SerialScheduler(IProgress<SolverProgress>? progress, CancellationToken cancellation)
    : IJobScheduler
{
    public void Run(VolumeJobs jobs)
    {
        // The iterations of a lone job are more telling than a count.
        bool isLone = jobs.Count == 1;
        for (int job = 0; job < jobs.Count; job++)
        {
            jobs.Take(job, jobs.Run(job, isLone ? progress : null, cancellation));
            (isLone ? null : progress)?.Report(
                new($"{job + 1} of {jobs.Count} {jobs.Noun}", 0, (job + 1.0) / jobs.Count));
        }
    }
}
