using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>The mean of samples as a function of their place: local means at even knots, joined by lines.</summary>
/// <param name="first">The first knot.</param>
/// <param name="last">The last one. A place beyond either counts as at it.</param>
/// <param name="knots">Their number, from 2.</param>
/// <param name="caution">Each knot is drawn to the mean of all as by so many samples. It is above zero.</param>
internal sealed class Regressogram(double first, double last, int knots, double caution)
{
    private readonly double[] _sums = new double[knots], _weights = new double[knots];
    private readonly double _scale = last > first ? (knots - 1) / (last - first) : 0;

    public double[] Places => [.. Enumerable.Range(0, knots).Select(k => double.Lerp(first, last, k / (knots - 1.0)))];

    /// <summary>The mean at each knot. No sample may be added once this has been asked for.</summary>
    public double[] Means => field ??= FindMeans();

    [MethodImpl(Kernel.Inline)]
    public void Add(double place, double value)
    {
        (int knot, double share) = Locate(place);
        _sums[knot] += (1 - share) * value;
        _weights[knot] += 1 - share;
        _sums[knot + 1] += share * value;
        _weights[knot + 1] += share;
    }

    [MethodImpl(Kernel.Inline)]
    public double At(double place)
    {
        (int knot, double share) = Locate(place);
        double[] means = Means;
        return means[knot] + (share * (means[knot + 1] - means[knot]));
    }

    [MethodImpl(Kernel.Inline)]
    private (int Knot, double Share) Locate(double place)
    {
        double at = Math.Clamp((place - first) * _scale, 0, knots - 1);
        int knot = Math.Min((int)at, knots - 2);
        return (knot, at - knot);
    }

    private double[] FindMeans()
    {
        double mean = _sums.Sum() / Math.Max(_weights.Sum(), double.Epsilon);
        return [.. _sums.Select((sum, knot) => (sum + (caution * mean)) / (_weights[knot] + caution))];
    }
}
