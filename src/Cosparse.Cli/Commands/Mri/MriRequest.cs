using Cosparse.IO;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>What the command line asks for every scan.</summary>
/// <param name="File">How to read it.</param>
/// <param name="Options">The settings that are the same for every slice.</param>
/// <param name="Warnings">What is amiss with them.</param>
internal sealed record MriRequest(KSpaceFileOptions File, MriOptions Options, IReadOnlyList<Notice> Warnings)
{
    /// <summary>The source of the samples of noise among the options.</summary>
    public string? NoiseSource { get; init; }

    public Picks? Slices { get; init; }

    public bool IsMagnitude { get; init; }
}
