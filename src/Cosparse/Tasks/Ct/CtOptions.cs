using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>How a slice is made from its views.</summary>
public enum CtMethod
{
    /// <summary>Iterative recovery within bounds, with a total variation that follows the slice's own edges.</summary>
    TotalVariation,

    /// <summary>Filtered back-projection with a plain ramp. It is linear, and needs many views.</summary>
    FilteredBackProjection,
}

/// <summary>A scan's geometry, as <see cref="Projection"/> defines it, and the settings of its recovery.</summary>
public sealed record CtOptions
{
    /// <summary>
    /// The angle of each view in degrees, in any order. By default they are spread evenly from 0 up to, but not
    /// including, 180; or 360 for a fan, and where the later views mirror the earlier ones.
    /// </summary>
    public IReadOnlyList<double>? Angles { get; init; }

    /// <summary>The bin, counted from zero, that the axis of rotation falls on. By default it is found.</summary>
    public double? Center { get; init; }

    /// <summary>For a fan beam, the distance from the source to the flat detector, in bin widths.</summary>
    public double? FanDistance { get; init => field = Setting.AboveZero(value, "fan's distance"); }

    /// <summary>The slice's height and width, about the axis. By default, the number of bins.</summary>
    public int? Size
    {
        get;
        init => field = value is null or (>= 1 and <= Beam.MostBins)
            ? value
            : throw new InvalidInputException($"The size must be 1 to {Beam.MostBins}, not {value}.");
    }

    /// <summary>Whether to leave alone the errors that a bin makes in every view, which show as rings.</summary>
    public bool KeepStripes { get; init; }

    /// <summary>The method. The settings below are those of the iterative one.</summary>
    public CtMethod Method { get; init; }

    /// <summary>Makes priors for the square that is solved for, in place of the steered total variation.</summary>
    public Func<Shape, IReadOnlyList<Prior<float>>>? Priors { get; init; }

    /// <summary>
    /// A solver in place of the default. If it cannot serve the default prior, it gets plain total variation.
    /// </summary>
    public Solver? Solver { get; init; }

    /// <summary>
    /// How the sinogram arises from the line integrals: any loss but signs and magnitudes. The Poisson loss is for
    /// emission counts. Under it and the clipped loss, stripes are kept.
    /// </summary>
    public Loss Loss
    {
        get;
        init => field = Parts.RequireServed(value);
    }

    /// <summary>Under the Poisson loss, what one count adds to the sinogram. By default 1.</summary>
    public double? Gain { get; init => field = Setting.AboveZero(value, "gain"); }

    /// <summary>The weight of each prior that has none, in the sinogram's units. By default it is chosen.</summary>
    public double? Weight { get; init => field = Setting.AboveZero(value, "weight"); }

    /// <summary>The interval that the slice's values lie in. By default, from zero up.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>The most iterations. By default 300.</summary>
    public int? MaxIterations { get; init => field = Setting.AtLeast(1, value, "number of iterations"); }

    /// <summary>Selects the random probes of other priors and losses. A <see cref="Solver"/> has its own.</summary>
    public int Seed { get; init; }

    internal bool HasOwnParts =>
        Priors is not null || Solver is not (null or AutomaticSolver) || Loss is Loss.Poisson or Loss.Clipped;

    internal string SolverName => Method == CtMethod.TotalVariation ? "tv" : "fbp";

    internal double[] AnglesOf(int views) =>
        Angles is null ? Beam.EvenAngles(0, FanDistance is null ? 180 : 360, views) : [.. Angles];
}
