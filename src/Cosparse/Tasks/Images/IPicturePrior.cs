namespace Cosparse.Tasks;

/// <summary>How a kind of model restores one plane. All that does not depend on the model has been done.</summary>
internal interface IPicturePrior
{
    /// <summary>The short name that a report gives.</summary>
    string Name { get; }

    PlaneResult Restore(PlaneProblem problem);
}

/// <summary>A restored plane.</summary>
/// <param name="Estimate">The whole canvas. It may be the problem's start, but never its data.</param>
/// <param name="Iterations">The iterations that it took.</param>
/// <param name="Converged">False if they ran out before the plane had settled, or if it blew up.</param>
internal sealed record PlaneResult(float[] Estimate, int Iterations = 0, bool Converged = true)
{
    /// <summary>The settings that were used, in the picture's units.</summary>
    public Dictionary<string, double> Parameters { get; init; } = [];

    /// <summary>Why it has not converged, unless the iterations merely ran out.</summary>
    public Notice? Warning { get; init; }

    /// <summary>This estimate, with the account of a part that has gone into it.</summary>
    public PlaneResult Including(PlaneResult part) =>
        new(Estimate, Math.Max(Iterations, part.Iterations), Converged && part.Converged)
        {
            Parameters = part.Parameters.Count > 0 ? part.Parameters : Parameters,
            Warning = Warning ?? part.Warning,
        };
}
