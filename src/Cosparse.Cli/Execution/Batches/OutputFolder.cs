using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>The folder that a batch writes to.</summary>
internal static class OutputFolder
{
    // A run that is still writing has touched its temporary file since then.
    private static readonly TimeSpan Abandoned = TimeSpan.FromMinutes(1);

    /// <summary>Makes the folder, checks that it takes files, and clears away what a killed run left there.</summary>
    public static void Prepare(BatchPlan plan)
    {
        Outputs.CreateFolder(plan.Folder);
        try
        {
            AtomicFile.Probe(Path.Join(plan.Folder, Path.GetRandomFileName()));
        }
        catch (IOException error) when (error.InnerException is { } cause)
        {
            throw new IOException($"{plan.Folder}: The folder cannot be written: {FileFailure.CauseOf(cause)}.", error);
        }

        foreach (string folder in plan.Items.Select(item => Path.GetDirectoryName(item.Output)!).Distinct())
        {
            RemoveTemporaries(folder);
        }
    }

    /// <summary>Whether an error is the system's word for a full disk or an exhausted quota.</summary>
    public static bool IsFull(Exception error) => error.GetBaseException() is IOException { HResult: int code }
        && (OperatingSystem.IsWindows() ? (code & 0xFFFF) is 39 or 112 or 1295
            : code == 28 || code == (OperatingSystem.IsLinux() ? 122 : 69));

    private static void RemoveTemporaries(string folder)
    {
        try
        {
            foreach (string file in Directory.Exists(folder) ? Directory.GetFiles(folder, ".cosparse-*.tmp") : [])
            {
                if (DateTime.UtcNow - File.GetLastWriteTimeUtc(file) > Abandoned)
                {
                    new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
                    File.Delete(file);
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is in use, or another user's. Either way it is hidden and does no harm.
        }
    }
}
