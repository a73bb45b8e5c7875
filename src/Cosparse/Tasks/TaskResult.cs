namespace Cosparse.Tasks;

/// <summary>What the result of every task says of how it was reached.</summary>
public abstract class TaskResult
{
    private protected TaskResult(RunSummary summary) => Summary = summary;

    /// <summary>The short name of the method, such as <c>cascade</c>, <c>fista</c> or <c>tv</c>.</summary>
    public string Solver => Summary.Solver;

    /// <summary>False if the iterations ran out before the result had settled, or if it blew up.</summary>
    public bool Converged => Summary.Converged;

    /// <summary>The iterations of the main loop; the most that any part took, if parts were solved apart.</summary>
    public int Iterations => Summary.Iterations;

    /// <summary>‖y − Mx‖ over the data that are not missing, after any corrections that the task makes.</summary>
    public double Residual => Summary.Residual;

    /// <summary>What the user should know about this result.</summary>
    public IReadOnlyList<Notice> Notices => Summary.Notices;

    /// <summary>The sentences of the <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notice.TextsOf(Notices);

    internal RunSummary Summary { get; }
}
