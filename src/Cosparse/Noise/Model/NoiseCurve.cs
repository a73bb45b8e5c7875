using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>
/// The noise's variance as a function of brightness: lines between knots, constant below the first, and rising by the
/// <see cref="Gain"/> above the last.
/// </summary>
/// <param name="Brightness">The knots, rising.</param>
/// <param name="Variance">The variance at each.</param>
/// <param name="Gain">What one photon adds to a pixel, if the noise is that of photons; otherwise zero.</param>
internal sealed record NoiseCurve(double[] Brightness, double[] Variance, double Gain = 0)
{
    // Noise takes values below the darkest mean, so the line goes on down to this share of its variance there.
    private const double LeastShare = 0.1;

    // A steeper curve would stretch the few values next to where a camera clips.
    private const double MostRatio = 4;

    public bool IsFlat => Gain == 0 && Variance.Min() == Variance.Max();

    public static NoiseCurve Flat(double variance) => new([0], [variance]);

    /// <summary>Photon and read noise, whose variance is so much at the darkest mean.</summary>
    public static NoiseCurve OfPhotons(double gain, double darkest, double variance) =>
        new([darkest - ((1 - LeastShare) * variance / gain)], [LeastShare * variance], gain);

    [MethodImpl(Kernel.Inline)]
    public double At(double brightness)
    {
        int knot = 0;
        while (knot < Brightness.Length && brightness > Brightness[knot])
        {
            knot++;
        }

        return knot == 0
            ? Variance[0]
            : Variance[knot - 1] + (SlopeAfter(knot - 1) * (brightness - Brightness[knot - 1]));
    }

    public double SlopeAfter(int knot) => knot == Brightness.Length - 1
        ? Gain
        : (Variance[knot + 1] - Variance[knot]) / (Brightness[knot + 1] - Brightness[knot]);

    /// <summary>The same with its departures from its middle raised to a power, and held to a factor of 4.</summary>
    public NoiseCurve Tempered(double power)
    {
        double middle = Variance.Order().ElementAt(Variance.Length / 2);
        return middle > 0 ? this with { Variance = Array.ConvertAll(Variance, Temper) } : Flat(Variance.Max());

        double Temper(double variance) =>
            middle * Math.Clamp(Math.Pow(variance / middle, power), 1 / MostRatio, MostRatio);
    }

    /// <summary>The curve of factor × variance + constant.</summary>
    public NoiseCurve Scaled(double factor, double constant = 0) =>
        new(Brightness, Array.ConvertAll(Variance, variance => (factor * variance) + constant), factor * Gain);
}
