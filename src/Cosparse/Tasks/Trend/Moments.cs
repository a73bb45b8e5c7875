using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// All that least squares needs of a run of points, for polynomials up to parabolas. The sums are of powers of s and
/// y, the time and the value less their means: running sums from one origin would lose all digits in a long series.
/// </summary>
internal readonly record struct Moments(
    double Count, double Time, double Value, double S2, double S3, double S4, double Y2, double SY, double S2Y)
{
    /// <summary>The squared norm of the part of s² that no line explains.</summary>
    public double BendNorm => Count > 2 && S4 - (S3 * S3 / S2) - (S2 * S2 / Count) is double norm && norm > 1e-12 * S4
        ? norm
        : double.PositiveInfinity;

    /// <summary>The product of that part with y.</summary>
    public double BendProduct => Count > 2 ? S2Y - (S3 / S2 * SY) : 0;

    [MethodImpl(Kernel.Hot)]
    public static Moments Of(Points points, int start, int end)
    {
        if (end - start <= 1)
        {
            return end > start ? new(1, points.Times[start], points.Values[start], 0, 0, 0, 0, 0, 0) : default;
        }

        ReadOnlySpan<double> times = points.Times.AsSpan(start..end), values = points.Values.AsSpan(start..end);
        double time = 0, value = 0;
        for (int i = 0; i < times.Length; i++)
        {
            time += times[i] - times[0];
            value += values[i] - values[0];
        }

        (time, value) = (times[0] + (time / times.Length), values[0] + (value / times.Length));
        double s2 = 0, s3 = 0, s4 = 0, y2 = 0, sy = 0, s2y = 0;
        for (int i = 0; i < times.Length; i++)
        {
            double s = times[i] - time, y = values[i] - value, square = s * s;
            s2 += square;
            s3 += square * s;
            s4 += square * square;
            y2 += y * y;
            sy += s * y;
            s2y += square * y;
        }

        return new(times.Length, time, value, s2, s3, s4, y2, sy, s2y);
    }

    /// <summary>The moments of two runs together, by the binomial shift of each to the common means.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Moments operator +(in Moments left, in Moments right)
    {
        if (left.Count == 0 || right.Count == 0)
        {
            return left.Count == 0 ? right : left;
        }

        double count = left.Count + right.Count, share = right.Count / count, weight = left.Count * share;
        double apart = right.Time - left.Time, rise = right.Value - left.Value;
        double a = -share * apart, b = apart + a, u = -share * rise, v = rise + u;
        double lever = weight * apart;
        return new(
            count,
            left.Time - a,
            left.Value - u,
            left.S2 + right.S2 + (lever * apart),
            left.S3 + right.S3 + (3 * ((a * left.S2) + (b * right.S2))) + (lever * apart * (a + b)),
            left.S4 + right.S4 + (4 * ((a * left.S3) + (b * right.S3))) + (6 * ((a * a * left.S2) + (b * b * right.S2)))
                + (lever * apart * ((a * a) + (a * b) + (b * b))),
            left.Y2 + right.Y2 + (weight * rise * rise),
            left.SY + right.SY + (lever * rise),
            left.S2Y + right.S2Y + (2 * ((a * left.SY) + (b * right.SY))) + (u * left.S2) + (v * right.S2)
                + (lever * rise * (a + b)));
    }

    /// <summary>The sum of squares that the best polynomial of a degree leaves.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Misfit(int degree)
    {
        double misfit = degree > 0 && Count > 1 ? Y2 - (SY * SY / S2) : Y2;
        return degree > 1 ? misfit - (BendProduct * BendProduct / BendNorm) : misfit;
    }
}
