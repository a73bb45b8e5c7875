namespace Cosparse.Cli;

/// <summary>What a rank was asked to do, and where it runs.</summary>
/// <param name="Command">The release, the working folder and the arguments.</param>
/// <param name="Place">The machine, and the processors that the launcher bound the rank to.</param>
/// <param name="Processors">How many those are.</param>
internal sealed record RankInfo(string Command, string Place, int Processors)
{
    public static RankInfo OfProcess(string[] arguments)
    {
        const string Status = "/proc/self/status";
        string? binding = OperatingSystem.IsLinux() && File.Exists(Status)
            ? File.ReadLines(Status).FirstOrDefault(line => line.StartsWith("Cpus_allowed", StringComparison.Ordinal))
            : null;
        return new(
            string.Join('\0', [Release.Version, Environment.CurrentDirectory, .. arguments]),
            $"{Environment.MachineName} {binding}",
            Environment.ProcessorCount);
    }

    /// <summary>The threads for each rank, so that ranks in one place do not crowd its processors.</summary>
    public static int[] Shares(IReadOnlyList<RankInfo> all)
    {
        int[] shares = new int[all.Count];
        foreach (IGrouping<string, int> place in Enumerable.Range(0, all.Count).GroupBy(rank => all[rank].Place))
        {
            int[] ranks = [.. place];
            foreach ((int turn, int rank) in ranks.Index())
            {
                shares[rank] = Math.Max((all[rank].Processors + turn) / ranks.Length, 1);
            }
        }

        return shares;
    }

    public static RankInfo Read(BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadString(), reader.ReadInt32());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Command);
        writer.Write(Place);
        writer.Write(Processors);
    }
}
