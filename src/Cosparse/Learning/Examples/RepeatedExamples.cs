using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// Crops of one exposure, each with that of another exposure of the same scene as its target. Their noises are
/// independent, so the mean squared error is least for the clean picture (Lehtinen and others, "Noise2Noise: learning
/// image restoration without clean data").
/// </summary>
internal sealed class RepeatedExamples(int planes, SeededRandom random) : Examples
{
    // So many exposures of a scene are kept. A piece of them then takes up to 2 MB for each plane.
    public const int MostExposures = 8;

    private readonly List<NoiseCues> _noises = [];

    public override CropSource Source { get; } = new(Side, random) { MostPieces = 256 };

    /// <summary>Offers a scene.</summary>
    /// <param name="exposures">The planes of each exposure in turn, stabilised and in units of the noise.</param>
    /// <param name="noise">What a cascade is told of them.</param>
    public void Add(NdArray<float>[] exposures, NoiseCues noise)
    {
        Source.Add(exposures);
        _noises.Add(noise);
    }

    public override Example Draw(SeededRandom random, double share, Span<float> noisy, Span<float> target)
    {
        (float[][] first, float[][] second, int scene) = Source.DrawPair(random, Side, planes);
        for (int plane = 0; plane < planes; plane++)
        {
            // A cascade sees no constant, so it could not learn one that the exposures differ by.
            float drift =
                (float)((Vectors<float>.Sum(first[plane]) - Vectors<float>.Sum(second[plane])) / (Side * Side));
            first[plane].CopyTo(noisy[(plane * Side * Side)..]);
            Array.ConvertAll(second[plane], value => value + drift).CopyTo(target[(plane * Side * Side)..]);
        }

        // The target's own noise is in every error, and is floor enough.
        const double Floor = 0.01;
        return new(Floor, Floor + (Math.Pow(Vectors<float>.Distance(noisy, target), 2) / noisy.Length), _noises[scene]);
    }
}
