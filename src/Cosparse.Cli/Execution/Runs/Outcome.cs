namespace Cosparse.Cli;

/// <summary>What a command found. The parts that a run may not want are made on request.</summary>
/// <param name="Report">The fields for <c>--json</c>, other than the time and the warnings.</param>
/// <param name="Warnings">What the user should know, even under <c>--quiet</c>.</param>
/// <param name="Draw">The figure for <c>--plot</c>.</param>
internal sealed record Outcome(Report Report, IReadOnlyList<Notice> Warnings, Func<Figure> Draw)
{
    /// <summary>The lines for standard output when there is no <c>--json</c>.</summary>
    public Func<string[]> Answer { get; init; } = () => [];

    /// <summary>The lines for standard error when there is no <c>--quiet</c>.</summary>
    public Func<string[]> Summary { get; init; } = () => [];

    /// <summary>What went wrong in a run that has results all the same. It is told last.</summary>
    public IReadOnlyList<string> Errors { get; init; } = [];

    public int ExitCode { get; init; }
}
