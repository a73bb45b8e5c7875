using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Cosparse.Cli;

/// <summary>The nearest program above this process that starts ranks.</summary>
/// <param name="Name">The name of its process.</param>
/// <param name="Program">Its file, if that can be seen.</param>
/// <param name="IsDirect">
/// Whether nothing stands between but wrappers such as <c>time</c>, whose own arguments end with ours.
/// </param>
internal sealed record Launcher(string Name, string? Program, bool IsDirect)
{
    // How the names begin: Open MPI's, and those of MPICH and its kin; then Cray's, Slurm's and Flux's.
    private static readonly string[] OfLibraries = ["mpirun", "mpiexec", "orte", "prte", "hydra_pmi", "pmi_proxy"];
    private static readonly string[] OfSchedulers = ["palsd", "slurmstepd", "flux-shell"];

    /// <summary>Whether it belongs to the cluster, and not to one MPI library.</summary>
    public bool IsScheduler => IsAmong(OfSchedulers, Name);

    /// <summary>Null if there is none, or none can be seen.</summary>
    public static Launcher? Above(string[] arguments)
    {
        try
        {
            if (!OperatingSystem.IsLinux())
            {
                using Process? parent = OperatingSystem.IsWindows() ? null : Process.GetProcessById(ParentId());
                return parent is null ? new("mpiexec", null, IsDirect: true)
                    : IsKnown(parent.ProcessName) ? new(parent.ProcessName, parent.MainModule?.FileName, IsDirect: true)
                    : null;
            }

            string ending = $"\0{string.Join('\0', arguments)}\0";
            bool isDirect = true;
            for (string process = ParentOf("self"); process != "0"; process = ParentOf(process))
            {
                if (File.ReadAllText($"/proc/{process}/comm") is var name && IsKnown(name))
                {
                    return new(name, RealPaths.TargetOf($"/proc/{process}/exe"), isDirect);
                }

                isDirect &= File.ReadAllText($"/proc/{process}/cmdline").EndsWith(ending, StringComparison.Ordinal);
            }

            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    private static bool IsKnown(string name) => IsAmong(OfLibraries, name) || IsAmong(OfSchedulers, name);

    private static bool IsAmong(string[] starts, string name) =>
        Array.Exists(starts, start => name.StartsWith(start, StringComparison.Ordinal));

    /// <summary>The line is "id (name) state parent ...", and the name may hold anything.</summary>
    private static string ParentOf(string process) =>
        File.ReadAllText($"/proc/{process}/stat").Split(')')[^1].Split(' ')[2];

    [DllImport("libc", EntryPoint = "getppid")]
    private static extern int ParentId();
}
