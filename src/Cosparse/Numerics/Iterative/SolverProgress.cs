using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>How far a solver, a learner or a task has come.</summary>
public sealed record SolverProgress
{
    internal SolverProgress(string stage, int iterations, double fraction) =>
        (Stage, Iterations, Fraction) = (stage, iterations, fraction);

    /// <summary>What it is doing, in a few words for a user. The wording may change between releases.</summary>
    public string Stage { get; internal init; }

    /// <summary>The iterations so far in this stage.</summary>
    public int Iterations { get; internal init; }

    /// <summary>A rough share of this stage's work, from 0 to 1. The stage may end sooner.</summary>
    public double Fraction { get; internal init; }

    /// <summary>
    /// A copy of x so far, in the problem's units, if the solver was asked to report it; otherwise null.
    /// </summary>
    public NdArray? Estimate { get; internal init; }

    /// <summary>‖y − Mx‖ at the <see cref="Estimate"/>, if there is one.</summary>
    public double? Residual { get; internal init; }
}
