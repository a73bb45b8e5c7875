using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>The <see cref="RunSummary"/> of a result, in a report and in a parcel.</summary>
internal static class RunSummaries
{
    /// <summary>Its fields but the warnings, which an <see cref="Outcome"/> carries.</summary>
    public static Report ToReport(this RunSummary summary) => new Report()
        .Add("solver", summary.Solver)
        .Add("converged", summary.Converged)
        .Add("iterations", summary.Iterations)
        .Add("residual", summary.Residual);

    public static void WriteSummary(this BinaryWriter writer, RunSummary summary)
    {
        writer.Write(summary.Solver);
        writer.Write(summary.Converged);
        writer.Write(summary.Iterations);
        writer.Write(summary.Residual);
        writer.WriteNotices(summary.Notices);
    }

    public static RunSummary ReadSummary(this BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadBoolean(), reader.ReadInt32(), reader.ReadDouble())
        {
            Notices = reader.ReadNotices(),
        };
}
