using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>What an MRI scan's file does not say of itself. Each that is unset is left to the file.</summary>
public sealed record KSpaceFileOptions
{
    /// <summary>What each axis of the array is, such as <c>slices,coils,k,k</c>.</summary>
    public string? Axes { get; init; }

    /// <summary>
    /// The path or <c>FILE:NAME</c> of a radial or spiral scan's trajectory. It serves all slices, unless it has one
    /// for each frame in BART's order.
    /// </summary>
    public string? Trajectory { get; init; }

    /// <summary>The path or <c>FILE:NAME</c> of the coils' sensitivities, for all slices or for each.</summary>
    public string? Maps { get; init; }

    /// <summary>The image's height and width.</summary>
    public Shape? Size { get; init; }
}
