using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>What every report says of how a solver or a task ended.</summary>
internal sealed record SolveSummary(
    string Solver, bool Converged, int Iterations, double Residual, IReadOnlyList<Notice> Notices)
{
    /// <summary>A result that is not finite shows in its residual, and never counts as converged.</summary>
    public bool Converged { get; } = Converged && double.IsFinite(Residual);

    public static SolveSummary Of(TaskResult result) =>
        new(result.Solver, result.Converged, result.Iterations, result.Residual, result.Notices);

    public static SolveSummary Read(BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadBoolean(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadNotices());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Solver);
        writer.Write(Converged);
        writer.Write(Iterations);
        writer.Write(Residual);
        writer.WriteNotices(Notices);
    }

    /// <summary>Its fields but the warnings, which an <see cref="Outcome"/> carries.</summary>
    public Report ToReport() => new Report()
        .Add("solver", Solver)
        .Add("converged", Converged)
        .Add("iterations", Iterations)
        .Add("residual", Residual);
}
