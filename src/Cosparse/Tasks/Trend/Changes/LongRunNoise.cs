using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// How much the mean of many residuals varies, times their number. That is their variance if they are independent,
/// and more if each resembles the last, when chance alone makes long swings that look like changes.
/// </summary>
internal static class LongRunNoise
{
    private const int LeastBlocks = 30;

    /// <summary>Estimates it from residuals of a fit with some parameters, and overwrites them.</summary>
    /// <remarks>
    /// A first-order autoregression gives the estimate. Slow swings under much white noise hardly show from one point
    /// to the next, so it is made again for sums of 2, 4, 8 and more points, wherever those are clearly correlated.
    /// </remarks>
    public static double Variance(Span<double> residuals, double parameters)
    {
        double estimate = 0;
        for (int width = 1; width == 1 || residuals.Length >= Math.Max(LeastBlocks, 3 * parameters); width *= 2)
        {
            (double squares, double correlation) = SumInPairs(residuals);
            int count = residuals.Length;
            if (width == 1 || correlation > 2 / Math.Sqrt(count))
            {
                // Each parameter of the fit has taken up some of the correlation.
                correlation += parameters * (1 + (3 * Math.Max(correlation, 0))) / count;
                correlation = Math.Clamp(correlation, 0, 0.9999);
                double variance = squares / Math.Max(count - parameters, 1) / width;
                estimate = Math.Max(estimate, variance * (1 + correlation) / (1 - correlation));
            }

            residuals = residuals[..(count / 2)];
        }

        return estimate;
    }

    /// <summary>Measures the values, and leaves the sums of their pairs in the first half.</summary>
    [MethodImpl(Kernel.Hot)]
    private static (double Squares, double Correlation) SumInPairs(Span<double> values)
    {
        double squares = 0, products = 0, last = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            squares += value * value;
            products += value * last;
            values[i / 2] = value + last;
            last = value;
        }

        return (squares, squares > 0 ? products / squares : 0);
    }
}
