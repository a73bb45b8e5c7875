namespace Cosparse.Solvers;

/// <summary>Why a solver stopped.</summary>
public enum StopReason
{
    /// <summary>The estimate fits the data and has far more zeros under Ω than any fit would have by chance.</summary>
    Exact,

    /// <summary>The estimate settled, or met the optimality conditions, to the tolerance.</summary>
    Converged,

    /// <summary>The cosupport reached the cosparsity that was asked for.</summary>
    CosparsityReached,

    /// <summary>Not converged: the cosupport became so small that any data would fit it.</summary>
    CosupportExhausted,

    /// <summary>Not converged: the estimate stopped improving before it fitted the data within the noise.</summary>
    Stalled,

    /// <summary>Not converged: the iterations ran out.</summary>
    IterationLimit,
}
