using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>The settings of one call, and its ties to the caller.</summary>
internal sealed record RestoreCall(
    RestoreOptions Options, IProgress<SolverProgress>? Progress, CancellationToken Cancellation)
{
    /// <summary>The caller's progress, with a solver's main stage under the name of a plane or a tile.</summary>
    public IProgress<SolverProgress>? ProgressOf(string stage) =>
        Progress is null ? null : new Renamed(Progress, stage);

    private sealed class Renamed(IProgress<SolverProgress> progress, string stage) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value) => progress.Report(
            value with { Stage = value.Stage == Schedule.MainStage ? stage : $"{stage}, {value.Stage}" });
    }
}
