using Cosparse.Noise;
using Cosparse.Numerics;
namespace Cosparse.Solvers;

/// <summary>
/// GrAMPA, from Borgerding, Schniter, Vila and Rangan, "Generalized Approximate Message Passing for Cosparse Analysis
/// Compressive Sensing": damped GAMP on [M; Ω]. It serves the losses that are not Gaussian too. It gives the MMSE
/// estimate under SNIPE, with <see cref="Recovery{T}.Variance"/>, and chooses ω and the noise level from the data.
/// </summary>
/// <remarks>The problem's start is x̂(1) of Table 1. The better it fits y, the more it is trusted.</remarks>
public sealed record Grampa : Solver
{
    internal const string Name = "grampa";

    /// <summary>SNIPE's ω. Larger is sparser; the best value falls as Ω grows more redundant.</summary>
    public double? Omega
    {
        get;
        init =>
            field = double.IsFinite(value ?? 0) ? value : throw new InvalidInputException("ω must be a finite number.");
    }

    /// <summary>
    /// Asks for the MAP form with soft thresholding, which minimises the loss plus this times ‖Ωx‖₁. The Gaussian loss
    /// is then ½‖y − Mx‖², as in <see cref="AnalysisL1"/>, and the Poisson loss the negative log-likelihood.
    /// </summary>
    public double? Weight
    {
        get;
        init => field = Setting.AboveZero(value, "weight");
    }

    /// <summary>An estimator for Ωx, in place of <see cref="Omega"/> or <see cref="Weight"/>.</summary>
    public IScalarEstimator? CoefficientEstimator { get; init; }

    /// <summary>An estimator for x, in place of clipping to the problem's bounds.</summary>
    public IScalarEstimator? SignalEstimator { get; init; }

    /// <summary>An estimator for Mx, in place of the loss's. y then only sets the start, and judges the fit.</summary>
    public IScalarEstimator? MeasurementEstimator { get; init; }

    /// <summary>An array of the signal's shape that is zero wherever x is known to be.</summary>
    public NdArray? Support { get; init; }

    /// <summary>
    /// Whether the loss takes its MAP form, to go with a MAP <see cref="CoefficientEstimator"/>.
    /// </summary>
    public bool IsMap
    {
        get => field || Weight is not null;
        init;
    }

    /// <summary>The most iterations for one ω.</summary>
    public int? MaxIterations
    {
        get;
        init => field = Setting.AtLeast(1, value, "iteration limit");
    }

    /// <summary>
    /// β₀ of the paper's Table 1: the share of each fresh value that an iteration takes, so that 1 is no damping.
    /// A given value stays fixed, and a run that blows up with it ends unconverged. By default it adapts.
    /// </summary>
    public double? Damping
    {
        get;
        init => field = Setting.Fraction(value, "damping");
    }

    /// <summary>
    /// ε of Table 1: a run ends once an iteration changes x by less than this share of its length. By default it ends
    /// when x changes by far less than the noise accounts for.
    /// </summary>
    public double? Tolerance
    {
        get;
        init => field = Setting.AboveZero(value, "tolerance");
    }

    internal override string Label => Name;

    internal override bool TakesStart => true;

    // A user's estimators and support speak of x as it is.
    internal override bool MayMoveOrigin => SignalEstimator is null && MeasurementEstimator is null && Support is null;

    internal override string? Refusal<T>(Problem<T> problem) =>
        problem.DataTerm is PoissonGaussianTerm<T> ? "the poisson loss with a gain"
        : base.Refusal(problem.Loss == Loss.Clipped ? problem : problem with { Loss = Loss.Gaussian });

    internal override Answer<T> Run<T>(Workspace<T> work)
    {
        int priors = (Omega is null ? 0 : 1) + (Weight is null ? 0 : 1) + (CoefficientEstimator is null ? 0 : 1);
        return priors > 1 || (IsMap && Weight is null && CoefficientEstimator is null)
            ? throw new InvalidInputException(
                "Give GrAMPA one prior for Ωx: ω for the MMSE form, a weight for the MAP form, or an estimator.")
            : new OmegaSearch<T>(this, work).Solve();
    }
}
