namespace Cosparse.Tasks;

/// <summary>The terms of a <see cref="TaskResult"/>, apart from its values.</summary>
internal sealed record RunSummary(string Solver, bool Converged = true, int Iterations = 0, double Residual = 0)
{
    /// <summary>A result that is not finite shows in its residual, and never counts as converged.</summary>
    public bool Converged { get => field && double.IsFinite(Residual); init; } = Converged;

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>The account of two parts of one whole, such as slices, which were solved apart.</summary>
    public static RunSummary Join(RunSummary? first, RunSummary second) => first is null ? second : new(
        first.Solver,
        first.Converged && second.Converged,
        Math.Max(first.Iterations, second.Iterations),
        double.Hypot(first.Residual, second.Residual))
    {
        Notices = [.. first.Notices.Union(second.Notices)],
    };
}
