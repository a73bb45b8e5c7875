using System.ComponentModel;
using System.Diagnostics;

namespace Cosparse.Benchmarks;

/// <summary>A whole run of the installed tool, start-up included: the one that COSPARSE names, or the PATH's.</summary>
/// <param name="Seconds">The time from start to exit.</param>
/// <param name="ProcessorSeconds">The processor time of the process that was started, without its children.</param>
/// <param name="PeakMegabytes">That process's greatest resident memory.</param>
internal sealed record ToolRun(double Seconds, double ProcessorSeconds, double PeakMegabytes)
{
    public const string Advice = "Install the tool, or set COSPARSE to its path.";

    private static string Tool => Environment.GetEnvironmentVariable("COSPARSE") ?? "cosparse";

    /// <summary>Whether the tool starts, under a launcher if one is given.</summary>
    public static bool Works(string launcher = "")
    {
        try
        {
            return Of(".", "--version", launcher) is not null;
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            return false;
        }
    }

    /// <summary>The quickest of several runs.</summary>
    public static ToolRun BestOf(int runs, string folder, string arguments, string launcher = "") =>
        Enumerable.Range(0, runs).Select(_ => Of(folder, arguments, launcher)).MinBy(run => run.Seconds);

    /// <summary>Runs a command line in a folder, with this tool or another. Words are split at spaces.</summary>
    /// <exception cref="InvalidOperationException">The run fails.</exception>
    public static ToolRun Of(string folder, string arguments, string launcher = "", string tool = null)
    {
        string[] words =
            [.. launcher.Split(' ', StringSplitOptions.RemoveEmptyEntries), tool ?? Tool, .. arguments.Split(' ')];
        long start = Stopwatch.GetTimestamp();
        using var process = Process.Start(new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        Task<string> error = process.StandardError.ReadToEndAsync();
        _ = process.StandardOutput.ReadToEndAsync();

        // A process that has ended can no longer be asked, so the last look counts.
        (double Busy, double Peak) seen = default;
        while (!process.WaitForExit(25))
        {
            (double busy, double peak) = Look(process);
            seen = (Math.Max(seen.Busy, busy), Math.Max(seen.Peak, peak));
        }

        return process.ExitCode == 0
            ? new(Stopwatch.GetElapsedTime(start).TotalSeconds, seen.Busy, seen.Peak)
            : throw new InvalidOperationException(error.Result);
    }

    private static (double Busy, double Peak) Look(Process process)
    {
        try
        {
            process.Refresh();
            return (process.TotalProcessorTime.TotalSeconds, process.PeakWorkingSet64 / 1e6);
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            return default;
        }
    }
}
