namespace Cosparse.Tasks;

/// <summary>A restored plane.</summary>
/// <param name="Estimate">The whole canvas. It is never the problem's data.</param>
/// <param name="Iterations">The iterations that it took.</param>
/// <param name="Converged">False if they ran out before the plane had settled, or if it blew up.</param>
internal sealed record PlaneResult(float[] Estimate, int Iterations = 0, bool Converged = true)
{
    /// <summary>The settings that were used, in the picture's units.</summary>
    public Dictionary<string, double> Parameters { get; init; } = [];

    /// <summary>Why it has not converged, unless the iterations merely ran out.</summary>
    public Notice? Warning { get; init; }

    /// <summary>What else a solver of the user's choice warned of.</summary>
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>Whether the solver itself found that it blew up.</summary>
    public bool HasDiverged { get; init; }

    /// <summary>This estimate, with the summary of a part that has gone into it.</summary>
    public PlaneResult Including(PlaneResult part) =>
        new(Estimate, Math.Max(Iterations, part.Iterations), Converged && part.Converged)
        {
            Parameters = part.Parameters.Count > 0 ? part.Parameters : Parameters,
            Warning = Warning ?? part.Warning,
            Notices = part.Notices.Count == 0 ? Notices : [.. Notices, .. part.Notices],
        };
}
