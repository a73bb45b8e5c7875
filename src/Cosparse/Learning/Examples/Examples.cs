using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>What a cascade learns from: noisy crops, each with what it should become.</summary>
internal abstract class Examples
{
    /// <summary>The side of a crop.</summary>
    public const int Side = 64;

    /// <summary>The pictures that the crops are drawn from.</summary>
    public abstract CropSource Source { get; }

    /// <summary>Fills both crops, plane after plane, in units of the noise level.</summary>
    /// <param name="random">All that the example depends on.</param>
    /// <param name="share">From 0 to 1. A batch spreads it evenly, and so holds every level or kind of noise.</param>
    /// <param name="noisy">The cascade's input.</param>
    /// <param name="target">What its result is compared with.</param>
    public abstract Example Draw(SeededRandom random, double share, Span<float> noisy, Span<float> target);
}

/// <summary>How a crop is judged.</summary>
/// <param name="Floor">What is added to the mean squared error before its logarithm is taken.</param>
/// <param name="Usual">The sum of the two at which the recorded loss is zero.</param>
/// <param name="Noise">What a camera cascade is told.</param>
internal readonly record struct Example(double Floor, double Usual, NoiseCues? Noise = null);
