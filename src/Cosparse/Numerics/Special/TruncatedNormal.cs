using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// The moments of a standard normal variable that is known to lie in an interval. They come from the continued fraction
/// of the Mills ratio and never from differences of tail areas, so they keep their digits however far out it lies.
/// </summary>
internal static class TruncatedNormal
{
    // An interval's end this far from the mean, or from the other end in a tail, changes no digit.
    private const double Reach = 9;

    // (2/(a + 3/(a + 4/(a + …))))·(a + 2), which runs from 2.5 at zero to 2 at infinity.
    private static readonly HalfLineSeries Fraction = new(a => ExactFraction(a) * (a + 2), knee: 4, terms: 26);

    /// <summary>
    /// The mean's distance above the lower end, and the variance. The interval must not lean to the left.
    /// </summary>
    /// <param name="lower">The lower end; at least −9, since the caller can move it up to there.</param>
    /// <param name="width">The distance to the upper end, which may be infinite.</param>
    [MethodImpl(Kernel.Hot)]
    public static (TV Excess, TV Variance) Moments<TV>(TV lower, TV width)
        where TV : unmanaged, ISimd<TV, double>
    {
        TV zero = default, one = TV.Create(1), half = TV.Create(0.5);
        width = TV.Min(width, TV.Create(2 * Reach));

        // The interval is the tail above its lower end less a share of it, the tail above its upper end.
        (TV nearMean, TV nearSquare, TV nearRatio) = Tail(lower);
        (TV farMean, TV farSquare, TV farRatio) = Tail(lower + width);
        TV share = TV.Exp(-width * TV.MultiplyAdd(half, width, lower)) * farRatio / nearRatio, rest = one - share;
        TV mean = (nearMean - (share * (width + farMean))) / rest;
        TV square = (nearSquare - (share * (farSquare + (width * (width + farMean + farMean))))) / rest;

        // That difference cancels on a narrow interval, where the density is all but a straight line.
        TV slope = TV.MultiplyAdd(half, width, lower) * width, narrow = TV.Create(3e-3), extent = TV.Max(width, slope);
        TV flatMean = width * (half - (slope / TV.Create(12))), flatVariance = width * width / TV.Create(12);
        return (Lanes.Choose(extent, narrow, mean, flatMean), TV.Max(
            zero, Lanes.Choose(extent, narrow, square - (mean * mean), flatVariance)));
    }

    /// <summary>The lowest end that the moments take.</summary>
    public static double LowestEnd => -Reach;

    /// <summary>The same with no upper end.</summary>
    [MethodImpl(Kernel.Inline)]
    public static (TV Excess, TV Variance) Moments<TV>(TV lower)
        where TV : unmanaged, ISimd<TV, double>
    {
        (TV mean, TV square, _) = Tail(lower);
        return (mean, square - (mean * mean));
    }

    // Above a: the mean and the mean square of the excess over a, and the tail's area over the density at a.
    [MethodImpl(Kernel.Hot)]
    private static (TV Mean, TV Square, TV Ratio) Tail<TV>(TV a)
        where TV : unmanaged, ISimd<TV, double>
    {
        TV one = TV.Create(1), size = TV.Abs(a), fraction = Fraction.At(size) / (size + TV.Create(2));
        TV mean = one / (size + fraction), ratio = one / (size + mean);
        TV bounded = TV.Min(size, TV.Create(Reach));
        TV mirroredRatio = (TV.Create(Math.Sqrt(Math.Tau)) * TV.Exp(TV.Create(0.5) * bounded * bounded)) - ratio;
        TV mirroredMean = size + (one / mirroredRatio);
        return (
            Lanes.Choose(default, a, mirroredMean, mean),
            Lanes.Choose(default, a, TV.MultiplyAdd(size, mirroredMean, one), mean * fraction),
            Lanes.Choose(default, a, mirroredRatio, ratio));
    }

    private static double ExactFraction(double a)
    {
        if (a > 1)
        {
            return Enumerable.Range(2, 2000).Reverse().Aggregate(0.0, (rest, k) => k / (a + rest));
        }

        // Near zero the fraction converges too slowly, and the ratio's power series is exact.
        double sum = 0, term = a;
        for (int k = 1; k < 40; term *= a * a / (k += 2))
        {
            sum += term;
        }

        double ratio = (Math.Sqrt(Math.PI / 2) * Math.Exp(a * a / 2)) - sum;
        return (1 / ((1 / ratio) - a)) - a;
    }
}
