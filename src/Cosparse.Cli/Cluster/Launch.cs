using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Cosparse.Cli;

/// <summary>Whether this process is one of several ranks that a launcher started on one command.</summary>
/// <remarks>
/// The launcher's variables are not enough to tell. A script that it starts passes them on to every command that it
/// runs, and to wait there for ranks that are doing something else would be to wait for ever.
/// </remarks>
internal sealed record Launch(bool IsShared, string? Note = null)
{
    public const string Switch = "COSPARSE_MPI";

    // How the names of the programs that start ranks begin: Open MPI's, MPICH's and its kin's, Slurm's and Flux's.
    private static readonly string[] Launchers =
        ["mpirun", "mpiexec", "orte", "prte", "hydra_pmi", "pmi_proxy", "palsd", "slurmstepd", "flux-shell"];

    /// <summary>Whether the launcher speaks only to Open MPI's library.</summary>
    public static bool IsOpenMpi => Variable("OMPI_COMM_WORLD_SIZE") is not null;

    /// <summary>Whether the launcher may serve either kind of library, as one that speaks PMIx does.</summary>
    public static bool IsNeutral => Variable("PMIX_RANK") is not null;

    public static Launch Of(string[] arguments)
    {
        string? setting = Variable(Switch);
        if (setting is not (null or "on" or "off"))
        {
            throw new InvalidInputException($"{Switch} needs on or off, not '{setting}'.");
        }

        string? rank = Variable("OMPI_COMM_WORLD_RANK") ?? Variable("PMI_RANK") ?? Variable("PMIX_RANK");
        string? size = Variable("OMPI_COMM_WORLD_SIZE") ?? Variable("PMI_SIZE") ?? Variable("SLURM_STEP_NUM_TASKS");
        if (setting == "off" || size == "1" || (rank ?? size) is null)
        {
            return new(false);
        }

        return rank is null
            ? Alone(Variable("SLURM_PROCID"), "srun offers no MPI here", "use srun --mpi=pmix or mpirun")
            : setting == "on" || IsStartedByLauncher(arguments) ? new(true)
            : Alone(rank, "a script stands between it and the launcher", $"set {Switch}=on");
    }

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static Launch Alone(string? rank, string cause, string remedy) => new(
        false, rank == "0" ? $"Each process worked alone, as {cause}. To share one command's work, {remedy}." : null);

    /// <summary>Looks past wrappers such as <c>time</c>, whose own arguments end with ours.</summary>
    private static bool IsStartedByLauncher(string[] arguments)
    {
        try
        {
            if (!OperatingSystem.IsLinux())
            {
                return OperatingSystem.IsWindows() || IsLauncher(Process.GetProcessById(ParentId()).ProcessName);
            }

            string ending = $"\0{string.Join('\0', arguments)}\0";
            for (string process = ParentOf("self"); ; process = ParentOf(process))
            {
                if (IsLauncher(File.ReadAllText($"/proc/{process}/comm")))
                {
                    return true;
                }

                if (!File.ReadAllText($"/proc/{process}/cmdline").EndsWith(ending, StringComparison.Ordinal))
                {
                    return false;
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    private static bool IsLauncher(string name) =>
        Launchers.Any(launcher => name.StartsWith(launcher, StringComparison.Ordinal));

    /// <summary>The line is "id (name) state parent ...", and the name may hold anything.</summary>
    private static string ParentOf(string process) =>
        File.ReadAllText($"/proc/{process}/stat").Split(')')[^1].Split(' ')[2];

    [DllImport("libc", EntryPoint = "getppid")]
    private static extern int ParentId();
}
