using Cosparse.Learning;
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
    /// <summary>The model of pictures. By default, the bundled one that is best at the task.</summary>
    public PictureModel? Model { get; init; }

    /// <summary>The standard deviation σ of the noise in each channel; 0 if there is none.</summary>
    public double? Noise { get; init => field = Setting.AtLeastZero(value, "noise level"); }

    /// <summary>A value that marks a missing pixel as NaN does, such as −9999. In colour, all must have it.</summary>
    public double? Missing { get; init; }

    /// <summary>The interval that the result's values lie in. There is none by default.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>The most iterations for each plane of colour.</summary>
    public int? MaxIterations { get; init => field = Setting.AtLeast(1, value, "number of iterations"); }

    /// <summary>λ. More gives a smoother picture.</summary>
    public double? Weight { get; init => field = Setting.AboveZero(value, "weight"); }

    /// <summary>
    /// p, above 0 and at most 1, for the paper's penalty g(z) = (z² + ν)^(p/2). By default g(z) = log(1 + z²/ν).
    /// </summary>
    public double? Exponent { get; init => field = Setting.Fraction(value, "exponent"); }

    /// <summary>ν, in squared units.</summary>
    public double? Smoothing { get; init => field = Setting.AboveZero(value, "smoothing"); }

    /// <summary>The distance between patches. The default, 1, is the best and the slowest.</summary>
    public int? Stride { get; init => field = Setting.AtLeast(1, value, "stride"); }

    /// <summary>Whether the result may take the place of the input's values, to save memory.</summary>
    internal bool MayOverwrite { get; init; }

    /// <summary>The side of the tiles in which a larger picture is restored.</summary>
    internal int TileSide { get; init; } = Tiling.UsualSide;

    /// <summary>Whether a setting is given that only a <see cref="GoalModel"/> has.</summary>
    internal bool HasGoalSettings => (Weight ?? Exponent ?? Smoothing ?? Stride) is not null;
}
