namespace Cosparse.Tasks;

/// <summary>Decides where and when a volume's jobs run: on threads, in other processes, or not again.</summary>
public interface IJobScheduler
{
    /// <summary>Gets the result of every job, and gives each to <see cref="VolumeJobs.Take"/> in order.</summary>
    void Run(VolumeJobs jobs);
}
