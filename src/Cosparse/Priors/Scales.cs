namespace Cosparse.Priors;

/// <summary>The sizes in a problem, in the units of x, to which priors and solvers fit their settings.</summary>
internal abstract class Scales
{
    // The usual size of the detail that a prior must tell from zero, as a share of the contrast.
    private const double DetailShare = 0.15;

    /// <summary>The noise of y over the norm of M; zero if there is none.</summary>
    public abstract double Noise { get; }

    /// <summary>The standard deviation of x, above zero.</summary>
    public abstract double Contrast { get; }

    /// <summary>1 − trace(MᵀM)/(N·‖M‖²): how much of a signal M loses.</summary>
    public abstract double LostShare { get; }

    /// <summary>‖M‖².</summary>
    public virtual double Gain => 1;

    public abstract CancellationToken Cancellation { get; }

    public double Detail => DetailShare * Contrast;
}
