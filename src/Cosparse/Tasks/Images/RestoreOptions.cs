using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// The settings of a restoration, in the picture's own units. Each that is left unset is chosen from the data.
/// </summary>
/// <remarks>
/// A <see cref="GoalModel"/> minimises ½‖Mx − y‖² + b(x) + λ·Σ g(z) over the coefficients z of x's patches: equation
/// (58) of Hawe, Kleinsteuber and Diepold. <see cref="Weight"/>, <see cref="Exponent"/>, <see cref="Smoothing"/> and
/// <see cref="Stride"/> are the terms of that sum.
/// </remarks>
public sealed record RestoreOptions
{
    private const double MostCorrelation = 0.95;

    /// <summary>The model of pictures. By default, the bundled one that is best at the task.</summary>
    public PictureModel? Model { get; init; }

    /// <summary>
    /// Makes priors for a plane of a shape, in place of the model. They see the picture's own units. Colour comes as
    /// brightness and two differences, but as channels under the Poisson and clipped losses.
    /// </summary>
    public Func<Shape, IReadOnlyList<Prior<float>>>? Priors { get; init; }

    /// <summary>
    /// A solver for each plane, in place of the one that suits the prior. If it cannot serve the cascade and no other
    /// prior is given, it gets total variation.
    /// </summary>
    public Solver? Solver { get; init; }

    /// <summary>How the pixels arise from the scene: any loss but signs and magnitudes.</summary>
    public Loss Loss
    {
        get;
        init => field = Parts.RequireServed(value);
    }

    /// <summary>
    /// What one photon adds to a pixel. It states photon noise, with the variance gain·(value − offset) + σ². Under the
    /// Poisson loss it is 1 by default.
    /// </summary>
    public double? Gain
    {
        get;
        init => field = Setting.AboveZero(value, "gain");
    }

    /// <summary>With a <see cref="Gain"/>, the value that no light gives. By default 0.</summary>
    public double? Offset
    {
        get;
        init => field = value is double given ? Setting.Within(-1e300, 1e300, given, "offset") : null;
    }

    /// <summary>
    /// The standard deviation σ of the noise in each channel; 0 if there is none. Alone, it states white Gaussian
    /// noise. With a <see cref="Gain"/> or under the Poisson loss, it is the read noise.
    /// </summary>
    public double? Noise { get; init => field = Setting.AtLeastZero(value, "noise level"); }

    /// <summary>
    /// The correlation of a pixel's noise with that of the next pixel down and across, from 0 to 0.95.
    /// </summary>
    public (double Down, double Across)? Correlation
    {
        get;
        init => field = value is (double down, double across)
            ? (
                Setting.Within(0, MostCorrelation, down, "correlation"),
                Setting.Within(0, MostCorrelation, across, "correlation"))
            : null;
    }

    /// <summary>
    /// The value from which a pixel is saturated; infinity if none is. By default the greatest, if many pixels have it.
    /// </summary>
    public double? Saturation
    {
        get;
        init => field = value is double.NaN
            ? throw new InvalidInputException("The level of saturation must be a number.")
            : value;
    }

    /// <summary>
    /// Whether dead and hot pixels are sought and filled in. By default they are, unless the noise is stated.
    /// </summary>
    public bool? FindsHotPixels { get; init; }

    /// <summary>
    /// How the picture was compressed, such as its file's <c>ArrayMetadata.Jpeg</c>. By default it is found from the
    /// pixels, where their blocks show and the noise is not stated.
    /// </summary>
    public JpegQuantization? Jpeg { get; init; }

    /// <summary>Whether to take the picture as never compressed.</summary>
    public bool IgnoresJpeg { get; init; }

    /// <summary>
    /// Whether a kernel is used exactly as it is given. By default it is tested against the picture, and its
    /// background, its order and its turn are mended.
    /// </summary>
    public bool TrustsKernel { get; init; }

    /// <summary>A value that marks a missing pixel as NaN does, such as −9999. In colour, all must have it.</summary>
    public double? Missing { get; init; }

    /// <summary>The interval that the result's values lie in. There is none by default.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>The most iterations for each plane of colour.</summary>
    public int? MaxIterations { get; init => field = Setting.AtLeast(1, value, "number of iterations"); }

    /// <summary>λ, or the weight of each of the <see cref="Priors"/> that has none. More is smoother.</summary>
    public double? Weight { get; init => field = Setting.AboveZero(value, "weight"); }

    /// <summary>
    /// p, above 0 and at most 1, for the paper's penalty g(z) = (z² + ν)^(p/2). By default g(z) = log(1 + z²/ν).
    /// </summary>
    public double? Exponent { get; init => field = Setting.Fraction(value, "exponent"); }

    /// <summary>ν, in squared units.</summary>
    public double? Smoothing { get; init => field = Setting.AboveZero(value, "smoothing"); }

    /// <summary>The distance between patches. The default, 1, is the best and the slowest.</summary>
    public int? Stride { get; init => field = Setting.AtLeast(1, value, "stride"); }

    /// <summary>Selects the random probes of other priors and losses. A <see cref="Solver"/> has its own.</summary>
    public int Seed { get; init; }

    /// <summary>Whether the result may take the place of the input's values, to save memory.</summary>
    internal bool MayOverwrite { get; init; }

    /// <summary>The side of the tiles in which a larger picture is restored.</summary>
    internal int TileSide { get; init; } = TiledPlane.UsualSide;

    /// <summary>What the picture's file says of its compression.</summary>
    internal JpegQuantization? StoredJpeg { get; init; }

    /// <summary>The noise in brightness that stands for the error of an estimated kernel.</summary>
    internal double KernelError { get; init; }

    internal double? StatedGain => Gain ?? (Loss == Loss.Poisson ? 1 : null);

    /// <summary>Whether the noise's level is stated, and so is not to be estimated.</summary>
    internal bool StatesLevel => (Noise ?? StatedGain) is not null;

    /// <summary>Whether a setting is given that only a <see cref="GoalModel"/> has.</summary>
    internal bool ShapesGoal => (Exponent ?? Smoothing ?? Stride) is not null;

    /// <summary>Whether the settings call for GOAL where no model is named. A weight alone does.</summary>
    internal bool AsksForGoal => ShapesGoal || (Weight is not null && !HasOwnParts);

    /// <summary>Whether the general engine solves, in the picture's units, and no schedule tuned to a task.</summary>
    internal bool HasOwnParts =>
        Priors is not null || Solver is not (null or AutomaticSolver) || Loss is Loss.Poisson or Loss.Clipped;

    /// <summary>Whether the Poisson loss is all that was chosen, so that a model may see the counts' roots.</summary>
    internal bool IsStabilised =>
        this is { Loss: Loss.Poisson, Priors: null, Solver: null or AutomaticSolver, Weight: null, ShapesGoal: false };

    /// <summary>Whether pixels that are free of noise are to stay as they are.</summary>
    internal bool LeavesCleanPixels => Weight is null && Loss != Loss.Clipped;

    /// <summary>The value from which a picture's pixels are saturated, if any are.</summary>
    internal double? SaturationOf(ImageStatistics statistics) =>
        (Saturation ?? statistics.Saturation) is var level && level <= statistics.Greatest && level > statistics.Least
            ? level
            : null;

    /// <summary>The same, after a check that its settings suit each other.</summary>
    internal RestoreOptions Checked() =>
        Offset is not null && StatedGain is null ? throw new InvalidInputException(
            "An offset belongs to photon noise, and needs a gain.")
        : Offset is not null && Loss == Loss.Poisson ? throw new InvalidInputException(
            "The poisson loss has no offset. State the gain and the offset without it.")
        : Gain is not null && Loss == Loss.Clipped ? throw new InvalidInputException(
            "The clipped loss is for Gaussian noise, and has no gain.")
        : Jpeg is not null && IgnoresJpeg ? throw new InvalidInputException(
            "A JPEG's quantisation cannot be both given and ignored.")
        : this;
}
