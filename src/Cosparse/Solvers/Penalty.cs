namespace Cosparse.Solvers;

/// <summary>The norm of the weighted coefficients that each round of a solver minimises.</summary>
public enum Penalty
{
    /// <summary>The sum of magnitudes, which recovers the most. It keeps the bounds as it goes.</summary>
    L1,

    /// <summary>The sum of squares, which is faster.</summary>
    L2,
}
