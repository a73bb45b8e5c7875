namespace Cosparse.Solvers;

/// <summary>
/// What ACoSaMP and ASP share, from Giryes and Elad, "CoSaMP and SP for the Cosparse Analysis Model", Algorithm 2. Each
/// step drops from the cosupport the rows that the residual points to, fits the data on what is left, and picks ℓ rows
/// from that fit.
/// </summary>
public abstract record MergingPursuit : ThresholdingPursuit
{
    private protected MergingPursuit()
    {
    }

    /// <summary>
    /// How many times p − ℓ rows each step drops: 1 is the paper's a = 1, and 2 its a = (2ℓ − p)/ℓ, which its guarantee
    /// assumes. The default starts at 1, which recovers more, and moves to 1.5 and 2 if it stalls short of the data.
    /// </summary>
    public double? Breadth
    {
        get;
        init => field = Setting.AboveZero(value, "breadth");
    }

    /// <summary>
    /// Whether to minimise ‖y − Mx‖² + λ‖Ω_Λ·x‖² in place of requiring Ω_Λ·x = 0: RACoSaMP and RASP. These suit large
    /// problems, and keep each estimate within the bounds.
    /// </summary>
    public bool IsRelaxed { get; init; }

    /// <summary>
    /// λ of the relaxed form. The default is small for exact data and near the paper's 1 for noisy ones.
    /// </summary>
    public double? Relaxation
    {
        get;
        init => field = Setting.AboveZero(value, "relaxation");
    }
}
