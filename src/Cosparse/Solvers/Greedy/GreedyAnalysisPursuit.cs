namespace Cosparse.Solvers;

/// <summary>
/// GAP, from Nam, Davies, Elad and Gribonval, "The Cosparse Analysis Model and Algorithms", Figure 5. It starts with
/// every row of Ω in the cosupport, and in turn minimises ‖Ω_Λ·x‖ subject to the data and removes the rows with the
/// largest coefficients. With <see cref="Problem{T}.Noise"/> it is GAPn, which meets ‖y − Mx‖ ≤ ε instead.
/// </summary>
/// <remarks>
/// It stops when the coefficients on the cosupport vanish, when <see cref="Cosparsity"/> rows are left, or when only
/// d − m are. With no noise level given it estimates one, unless it finds an exact answer first. Bounds
/// are applied to the final estimate alone.
/// </remarks>
public sealed record GreedyAnalysisPursuit : Solver
{
    /// <summary>
    /// t: each step removes the rows whose coefficients are at least this share of the largest. With neither this nor
    /// <see cref="RowsPerStep"/>, small problems remove one row a step and large ones a share of the measurements.
    /// </summary>
    public double? SelectionFactor
    {
        get;
        init => field = Setting.Fraction(value, "selection factor");
    }

    /// <summary>The number of rows to remove at each step; with <see cref="SelectionFactor"/>, the most.</summary>
    public int? RowsPerStep
    {
        get;
        init => field = Setting.AtLeast(1, value, "number of rows per step");
    }

    /// <summary>ℓ: stop when this many rows are left.</summary>
    public int? Cosparsity
    {
        get;
        init => field = Setting.AtLeast(0, value, "cosparsity");
    }

    /// <summary>
    /// Also stop when a step changes the estimate by less than this share of its length. It is off by default, since
    /// removing a row whose value the measurements fix changes nothing, however much is left to do.
    /// </summary>
    public double? StaticTolerance
    {
        get;
        init => field = Setting.Fraction(value, "tolerance");
    }

    internal override string Label => "gap";

    internal override Answer<T> Run<T>(Workspace<T> work) =>
        UnknownNoise.Pursue(work, noise => new GapRun<T>(this, work, noise).Solve());
}
