using System.ComponentModel;
using System.Diagnostics;

namespace Cosparse.Benchmarks;

/// <summary>Runs peers in a Python process: the one that PYTHON names, or else python3.</summary>
internal static class Python
{
    /// <summary>What a script prints; null if Python is missing or the script fails.</summary>
    public static string Run(string script)
    {
        string python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(python, ["-B", "-c", script]) { RedirectStandardOutput = true });
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output.Trim() : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
