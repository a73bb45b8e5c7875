namespace Cosparse.Solvers;

/// <summary>Why a solver stopped. A later release may add reasons.</summary>
public enum StopReason
{
    /// <summary>
    /// Verified: the estimate lies within the bounds and fits the data to rounding, it has far more zeros under Ω than
    /// any fit would have by chance, and the measurements were found to show each simple change to it.
    /// </summary>
    Exact,

    /// <summary>The estimate settled, or met the optimality conditions, to the tolerance.</summary>
    Converged,

    /// <summary>The cosupport reached the cosparsity that was asked for.</summary>
    CosparsityReached,

    /// <summary>Not converged: the cosupport became so small that any data would fit it.</summary>
    CosupportExhausted,

    /// <summary>
    /// Not converged: the estimate stopped improving before it fitted the data within the noise, or reached the
    /// minimum.
    /// </summary>
    Stalled,

    /// <summary>Not converged: the iterations ran out.</summary>
    IterationLimit,

    /// <summary>Not converged: <see cref="AutomaticSolver.TimeLimit"/> ran out.</summary>
    TimeLimit,

    /// <summary>
    /// Not converged: the iteration blew up, or amplified the noise past the signal. A sound estimate stands in.
    /// </summary>
    Diverged,
}
