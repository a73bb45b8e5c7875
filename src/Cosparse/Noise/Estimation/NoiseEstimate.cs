namespace Cosparse.Noise;

/// <summary>What the quietest parts of a plane say of its noise.</summary>
/// <param name="Level">The standard deviation, in working units.</param>
/// <param name="Purity">
/// The share of their fine detail that it explains. That is near 1 if they hold only noise. Texture is stronger at
/// coarser scales, so where it is all that was found, the share is low.
/// </param>
internal readonly record struct NoiseEstimate(double Level, double Purity)
{
    public static NoiseEstimate Of(double variance, double detail) =>
        variance > 0 ? new(Math.Sqrt(variance), Math.Min(1, variance / detail)) : default;
}
