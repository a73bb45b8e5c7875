namespace Cosparse.Solvers;

/// <summary>How far a solver has come.</summary>
/// <param name="Stage">What it is doing, in a word or two.</param>
/// <param name="Iterations">The iterations so far in this stage.</param>
/// <param name="Fraction">A rough share of this stage's work, from 0 to 1. The stage may end sooner.</param>
public sealed record SolverProgress(string Stage, int Iterations, double Fraction);
