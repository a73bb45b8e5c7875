using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>What the command line asks for every scan.</summary>
/// <param name="Options">The settings that are the same for every slice.</param>
/// <param name="Warnings">What is amiss with them.</param>
internal sealed record MriRequest(MriOptions Options, IReadOnlyList<Notice> Warnings)
{
    public string? Axes { get; init; }

    /// <summary>The source of the coil maps, which are read a slice at a time.</summary>
    public string? Maps { get; init; }

    public TrajectoryFile? Trajectory { get; init; }

    public Input? NoiseSamples { get; init; }

    public Picks? Slices { get; init; }

    public bool IsMagnitude { get; init; }
}
