namespace Cosparse.Solvers;

/// <summary>
/// A pursuit that is told the cosparsity ℓ, and at every step picks ℓ rows of Ω afresh. It stops at an exact answer or
/// when it no longer improves, and returns the best estimate that it saw.
/// </summary>
public abstract record ThresholdingPursuit : Solver
{
    private protected ThresholdingPursuit()
    {
    }

    /// <summary>ℓ, the number of zeros in Ωx. A little too few does less harm than too many.</summary>
    public required int Cosparsity
    {
        get;
        init => field = Setting.AtLeast(0, value, "cosparsity")!.Value;
    }

    /// <summary>How ℓ rows are picked for a signal. The default takes its smallest coefficients.</summary>
    public CosupportSelection Selection
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = CosupportSelection.Thresholding;

    /// <summary>The most iterations.</summary>
    public int? MaxIterations
    {
        get;
        init => field = Setting.AtLeast(1, value, "iteration limit");
    }
}
