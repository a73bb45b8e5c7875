using Cosparse.Noise;

namespace Cosparse.Tasks;

/// <summary>What a <see cref="NoiseSearch"/> found.</summary>
/// <param name="Profile">The noise.</param>
/// <param name="Purity">Its share of the detail in the quietest parts.</param>
internal sealed record FoundNoise(NoiseProfile Profile, double Purity)
{
    /// <summary>The variance that was measured in each bin of brightness.</summary>
    public (double Brightness, double Variance)[] Levels { get; init; } = [];

    /// <summary>If texture may hide more noise, the level that it may reach; otherwise zero.</summary>
    public double Doubt { get; init; }

    /// <summary>
    /// If correlated noise is so smooth that it may be a blurred scene, the white noise that is certain.
    /// </summary>
    public Lazy<NoiseProfile>? WhitePart { get; init; }

    /// <summary>
    /// Whether too little of the picture is there to tell what kind it is, so that it was taken for white.
    /// </summary>
    public bool IsAssumed { get; init; }

    public bool HasUnrelatedChannels { get; init; }
}
