using System.Diagnostics;
using Cosparse.Tests;

namespace Cosparse.Cli.Tests;

/// <summary>A process in a test's folder, for what cannot be shown within the tests' own: signals and ranks.</summary>
internal sealed class ToolProcess : IDisposable
{
    // Only a run that hangs takes this long.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process _process;
    private readonly Task<string> _output, _error;

    public ToolProcess(TemporaryFolder folder, string[] words)
    {
        _process = Process.Start(new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder["."],
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        (_output, _error) = (_process.StandardOutput.ReadToEndAsync(), _process.StandardError.ReadToEndAsync());
    }

    /// <summary>The words that start the tool.</summary>
    public static string[] Command => ["dotnet", typeof(Tool).Assembly.Location];

    public int Id => _process.Id;

    /// <summary>The words that run a line of the shell, in which the tool takes that shell's place.</summary>
    public static string[] InShell(string script) =>
        ["sh", "-c", script.Replace("cosparse ", "exec \"$0\" \"$1\" "), .. Command];

    /// <summary>Skips the test unless the public data are there, and so the programs that CI installs too.</summary>
    public static void RequireOutsidePrograms() => PublicData.PathOf("");

    /// <summary>Runs a line of the shell that must succeed.</summary>
    public static async Task Shell(TemporaryFolder folder, string line)
    {
        using var shell = new ToolProcess(folder, ["sh", "-c", line]);
        (int code, _, string error) = await shell.End();
        Assert.True(code == 0, error);
    }

    public async Task<(int Code, string Output, string Error)> End()
    {
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return (_process.ExitCode, await _output, await _error);
    }

    /// <summary>Waits until the process has brought something about.</summary>
    public async Task Until(Func<bool> condition)
    {
        for (long start = Stopwatch.GetTimestamp(); !condition(); await Task.Delay(10))
        {
            Assert.False(_process.HasExited, _process.HasExited ? await _error : "");
            Assert.True(Stopwatch.GetElapsedTime(start) < Patience);
        }
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }
}
