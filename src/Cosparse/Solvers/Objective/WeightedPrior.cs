using System.Numerics;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>A running prior, and the factor on it beside the <see cref="DataFidelity{T}"/>.</summary>
internal sealed class WeightedPrior<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A denoiser that is told the whole noise level after each gradient step does best a little above it.
    private const double LevelPerNoise = 1.1;

    // Without noise the weight is that for this share of the contrast. Small problems can afford a closer fit.
    private const double LeastLevel = 4e-3, LeastLevelIfSmall = 1e-4;
    private const int SmallLength = 16_384;

    private readonly DataFidelity<T> _fidelity;

    /// <summary>Starts a prior from x.</summary>
    public WeightedPrior(Prior<T> prior, DataFidelity<T> fidelity, Scales scales, ReadOnlySpan<T> x)
    {
        (Prior, Given, _fidelity) = (prior.Start(scales, x), prior.Weight, fidelity);
        if (Given is double weight)
        {
            Final = Prior.IsDenoiser ? weight * weight : weight / fidelity.Curvature;
            return;
        }

        double least = (x.Length < SmallLength && !Prior.IsDenoiser ? LeastLevelIfSmall : LeastLevel) * scales.Contrast;
        Final = StrengthFor(fidelity.Noise is null ? scales.Detail : Math.Max(LevelPerNoise * scales.Noise, least));
    }

    public Prior<T> Prior { get; }

    /// <summary>The user's weight.</summary>
    public double? Given { get; }

    /// <summary>Whether a rule is to search for the weight.</summary>
    public bool IsSought => Given is null && !Prior.KnowsItsWeight && _fidelity.Noise != 0;

    /// <summary>The factor that the run is to end with.</summary>
    public double Final { get; set; }

    /// <summary>How many times stronger than that it is for now.</summary>
    public double Boost { get; set; } = 1;

    public double Strength => Boost * Final;

    /// <summary><see cref="Final"/> as a weight, in the user's terms.</summary>
    public double Weight => Prior.IsDenoiser ? Math.Sqrt(Final) : Final * _fidelity.Curvature;

    /// <summary>The usual second derivative of this term at an entry.</summary>
    public double Stiffness => Prior.Stiffness(Strength);

    /// <summary>The factor that suits noise of a level, in the units of x.</summary>
    public double StrengthFor(double level) => Prior.UsualStrength(level) * _fidelity.Lipschitz;
}
