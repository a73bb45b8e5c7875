using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>
/// Gaussian noise that was cut off at a floor and a ceiling. Near either, the mean of what is left lies further in
/// than the true value, and its variance is less. Both are tabulated against that mean, which is what can be seen.
/// </summary>
internal sealed class Clipping
{
    // Further than so many deviations from a level, clipping changes nothing.
    private const double Reach = 4;
    private const int Steps = 256;

    private readonly double _floor, _ceiling, _noise, _span;

    // For a mean that lies i steps inside the nearer level: the true value's depth, and the variance's share.
    private readonly double[] _depths = new double[Steps + 2], _variances = new double[Steps + 2];

    private Clipping(double floor, double ceiling, double noise)
    {
        (_floor, _ceiling, _noise) = (floor, ceiling, noise);
        double width = Math.Min((ceiling - floor) / noise, 4 * Reach);
        _span = Math.Min(Reach, width / 2);
        double depth = -Reach, step = Reach / Steps;
        (double Mean, double Variance) below = Moments(depth, width), above = below;
        for (int i = 0; i < _depths.Length; i++)
        {
            double mean = _span * i / Steps;
            while (above.Mean <= mean || above == below)
            {
                (below, above) = (above, Moments(depth += step, width));
            }

            double back = Math.Min(1, (above.Mean - mean) / (above.Mean - below.Mean));
            _depths[i] = depth - (back * step);
            _variances[i] = double.Lerp(above.Variance, below.Variance, back);
        }
    }

    /// <summary>The clipping of noise at two levels, each infinite if absent; null if there is none.</summary>
    public static Clipping? Of(double floor, double ceiling, double noise) =>
        noise > 0 && (double.IsFinite(floor) || double.IsFinite(ceiling)) ? new(floor, ceiling, noise) : null;

    /// <summary>The value within the levels whose clipped noisy copies have this mean.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Unbiased(double mean)
    {
        double low = mean - _floor, high = _ceiling - mean, inside = low < high ? low : high;
        if (inside >= Reach * _noise)
        {
            return mean;
        }

        double depth = _noise * Math.Max(0, LookUp(_depths, inside));
        return low < high ? _floor + depth : _ceiling - depth;
    }

    /// <summary>The share of the noise's variance that is left where the mean is this.</summary>
    public double VarianceShare(double mean) => LookUp(_variances, Math.Min(mean - _floor, _ceiling - mean));

    /// <summary>The mean and the variance of a unit normal about a depth, clipped to lie from 0 to a width.</summary>
    private static (double Mean, double Variance) Moments(double depth, double width)
    {
        (double lowMean, double lowSquare) = Excess(depth);
        (double highMean, double highSquare) = Excess(depth - width);
        double mean = lowMean - highMean;
        return (mean, lowSquare - highSquare - (2 * width * highMean) - (mean * mean));
    }

    /// <summary>The mean and the mean square of the positive part of a unit normal about this centre.</summary>
    private static (double Mean, double Square) Excess(double centre)
    {
        if (Math.Abs(centre) > 1.5 * Reach)
        {
            return centre < 0 ? (0, 0) : (centre, (centre * centre) + 1);
        }

        double density = Math.Exp(-centre * centre / 2) / Math.Sqrt(Math.Tau), share = 0.5;
        for (double term = centre * density, k = 3; Math.Abs(term) > 1e-17; term *= centre * centre / k, k += 2)
        {
            share += term;
        }

        double mean = (centre * share) + density;
        return (mean, (centre * mean) + share);
    }

    private double LookUp(double[] table, double inside)
    {
        double place = Math.Clamp(inside / (_noise * _span), 0, 1) * Steps;
        return double.Lerp(table[(int)place], table[(int)place + 1], place - (int)place);
    }
}
