namespace Cosparse.Cli;

/// <summary>Whether this process is one of several ranks that a launcher started on one command.</summary>
/// <remarks>
/// The launcher's variables are not enough to tell. A script that it starts passes them on to every command that it
/// runs, and to wait there for ranks that are doing something else would be to wait for ever.
/// </remarks>
internal sealed record Launch(bool IsShared, string? Note = null)
{
    public const string Switch = "COSPARSE_MPI";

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
            : setting == "on" || Launcher.Above(arguments) is { IsDirect: true } ? new(true)
            : Alone(rank, "a script stands between it and the launcher", $"set {Switch}=on");
    }

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static Launch Alone(string? rank, string cause, string remedy) => new(
        false, rank == "0" ? $"Each process worked alone, as {cause}. To share one command's work, {remedy}." : null);
}
