using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// What is known of a scan, and settings in its own units. Each that is unset is chosen from the data.
/// </summary>
public sealed record MriOptions
{
    /// <summary>
    /// Where a radial or spiral scan was sampled: complex numbers, or real ones with a first or last axis of 2 or 3
    /// coordinates. The first coordinate runs down the image. The unit is cycles per pixel if no coordinate is past
    /// ½, radians per pixel if none is past π, and otherwise cycles per field of view.
    /// </summary>
    public NdArray? Trajectory { get; init; }

    /// <summary>The image's height and width. Of a Cartesian scan, which has its own, the middle is kept.</summary>
    public Shape? Size { get; init; }

    /// <summary>
    /// The coils' sensitivities, as coils × height × width, with an axis of sets in front if need be.
    /// </summary>
    public NdArray? Maps { get; init; }

    /// <summary>
    /// A Cartesian scan of the same shape and coils, from whose centre the maps are estimated instead.
    /// </summary>
    public NdArray? Calibration { get; init; }

    /// <summary>How many sets of maps to estimate: 1, or 2 for an object that folds over the field of view.</summary>
    public int? Sets
    {
        get;
        init => field = value is null or 1 or 2
            ? value
            : throw new InvalidInputException($"The number of sets of maps must be 1 or 2, not {value}.");
    }

    /// <summary>The most virtual coils to compress to.</summary>
    public int? MaxCoils { get; init => field = Setting.AtLeast(1, value, "number of coils"); }

    /// <summary>Coils × samples of noise alone, by which the coils are whitened.</summary>
    public NdArray? NoiseSamples { get; init; }

    /// <summary>The standard deviation of the noise in each real component of a sample.</summary>
    public double? Noise { get; init => field = Setting.AtLeastZero(value, "noise level"); }

    /// <summary>
    /// The strength of the prior; more is smoother. With an <see cref="Analysis"/> operator and no
    /// <see cref="Solver"/>, it is W in ½‖y − Mx‖² + W·‖Ωx‖₁. A solver that is given has its own.
    /// </summary>
    public double? Weight { get; init => field = Setting.AtLeastZero(value, "weight"); }

    /// <summary>The most iterations. A <see cref="Solver"/> that is given has its own limit.</summary>
    public int? MaxIterations { get; init => field = Setting.AtLeast(1, value, "number of iterations"); }

    /// <summary>
    /// A trained model. A cascade refines the default prior's image, and a full scan gets the bundled one. GOAL's
    /// model, or any with a <see cref="Solver"/>, takes the default prior's place.
    /// </summary>
    public PictureModel? Model { get; init; }

    /// <summary>
    /// Makes priors for an image of a shape, in place of the default. They see the data's own units, and an image whose
    /// phase at low resolution has been taken out.
    /// </summary>
    public Func<Shape, IReadOnlyList<Prior<float>>>? Priors { get; init; }

    /// <summary>The Gaussian loss, or the robust one for spikes in k-space.</summary>
    public Loss Loss
    {
        get;
        init => field = value is Loss.Gaussian or Loss.Robust
            ? value
            : throw new InvalidInputException("K-space is complex, so it takes the gaussian or the robust loss.");
    }

    /// <summary>
    /// Makes Ω for an image of a shape, to replace the default prior.
    /// </summary>
    public Func<Shape, LinearOperator<float>>? Analysis { get; init; }

    /// <summary>
    /// A solver in place of the default, which with an <see cref="Analysis"/> operator is ℓ1. If it cannot serve the
    /// default prior and no other is given, it gets total variation.
    /// </summary>
    public Solver? Solver { get; init; }

    /// <summary>Selects the random probes of other priors and losses. A <see cref="Solver"/> has its own.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// Whether k-space of zeros gives an image of zeros and no error, as one slice of a volume should.
    /// </summary>
    internal bool MayBeEmpty { get; init; }
}
