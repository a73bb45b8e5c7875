namespace Cosparse.Solvers;

/// <summary>
/// Analysis ℓ1: minimises the sum of the magnitudes of Ωx, which with differences is total variation. With a
/// <see cref="Weight"/> it is the generalised lasso, ½‖y − Mx‖² + weight·‖Ωx‖₁. With <see cref="Problem{T}.Noise"/>
/// it meets ‖y − Mx‖ ≤ ε. With either at zero it is equation (17) of Nam et al., followed by their debiasing.
/// </summary>
/// <remarks>
/// With neither, it returns the equality's solution if that is exactly cosparse, and otherwise chooses the weight by
/// generalised cross-validation. A weight takes precedence over a noise level.
/// </remarks>
public sealed record AnalysisL1 : Solver
{
    /// <summary>The penalty's weight, in the units of the data.</summary>
    public double? Weight
    {
        get;
        init => field = Setting.AtLeastZero(value, "weight");
    }

    /// <summary>
    /// Whether to penalise the length of each point's gradient. The default is true; the papers penalise each
    /// difference on its own. It matters only under <see cref="Operators.FiniteDifferences.Of"/>.
    /// </summary>
    public bool IsIsotropic { get; init; } = true;

    /// <summary>
    /// The relative primal and dual residual at which the iteration stops. By default it follows the problem's size,
    /// and data with little noise get more digits.
    /// </summary>
    public double? Tolerance
    {
        get;
        init => field = Setting.Fraction(value, "tolerance");
    }

    /// <summary>The most iterations for one weight.</summary>
    public int? MaxIterations
    {
        get;
        init => field = Setting.AtLeast(1, value, "iteration limit");
    }

    internal override Answer<T> Run<T>(Workspace<T> work) => new L1Run<T>(this, work).Solve();
}
