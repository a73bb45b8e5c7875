using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>
/// Finds the rotation centre from the lines that a scan measures in both directions. The two rays of such a line fall
/// on bins that add up to twice the centre, even if the object goes on past the detector.
/// </summary>
internal sealed class OpposedRays
{
    // Of the views that have an opposite, about this many are compared.
    private const int ComparedViews = 48;

    // The share of the rays' variance that a true centre may leave unexplained.
    private const double WorstMismatch = 0.5;

    private readonly CtScan _scan;
    private readonly Orbit _orbit;

    // For each sum of two bins: the number of pairs, and the sums of a + b, a² + b² and (a − b)².
    private readonly int[] _pairs;
    private readonly double[] _sums;
    private readonly double[] _squares;
    private readonly double[] _differences;

    private OpposedRays(CtScan scan, Orbit orbit)
    {
        int length = (2 * scan.Beam.Bins) - 1;
        (_scan, _orbit, _pairs) = (scan, orbit, new int[length]);
        (_sums, _squares, _differences) = (new double[length], new double[length], new double[length]);
    }

    /// <summary>The centre; null if too few lines are repeated, or if no centre makes them agree.</summary>
    public static double? Center(CtScan scan, Orbit orbit) => Compared(scan, orbit).Best();

    /// <summary>The share of the rays' variance that the best centre leaves unexplained.</summary>
    public static double LeastMismatch(CtScan scan, Orbit orbit)
    {
        OpposedRays rays = Compared(scan, orbit);
        return rays.Mismatch(rays.BestSum());
    }

    private static OpposedRays Compared(CtScan scan, Orbit orbit)
    {
        var rays = new OpposedRays(scan, orbit);
        Beam beam = scan.Beam;
        List<int> views = [];
        foreach (int view in orbit.Order)
        {
            if (rays.HasOpposite(view, 0) || rays.HasOpposite(view, beam.Bins / 4.0))
            {
                views.Add(view);
            }
        }

        for (int i = 0; i < views.Count; i += Blocks.Count(views.Count, ComparedViews))
        {
            for (int apart = 1 - beam.Bins; apart < beam.Bins; apart++)
            {
                rays.Compare(views[i], apart);
            }
        }

        return rays;
    }

    private bool HasOpposite(int view, double offset) =>
        _orbit.Around(_scan.Beam.Opposite(_scan.Beam.Angles[view], offset)) is not null;

    /// <summary>Compares each ray of a view with the opposite ray that is so many bins lower.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Compare(int view, int apart)
    {
        if (_orbit.Around(_scan.Beam.Opposite(_scan.Beam.Angles[view], apart / 2.0)) is not var (first, second, part))
        {
            return;
        }

        ReadOnlySpan<float> own = _scan.Sinogram[view], before = _scan.Sinogram[first], after = _scan.Sinogram[second];
        for (int bin = Math.Max(0, apart); bin < own.Length + Math.Min(0, apart); bin++)
        {
            int other = bin - apart, sum = bin + other;
            double a = own[bin], b = before[other] + (part * (after[other] - before[other]));
            _pairs[sum]++;
            _sums[sum] += a + b;
            _squares[sum] += (a * a) + (b * b);
            _differences[sum] += (a - b) * (a - b);
        }
    }

    private int BestSum()
    {
        // Next to the detector's ends a few bins would agree by chance.
        int margin = Math.Max(4, _scan.Beam.Bins / 16), best = margin;
        for (int sum = margin; sum < _pairs.Length - margin; sum++)
        {
            best = Mismatch(sum) < Mismatch(best) ? sum : best;
        }

        return best;
    }

    private double? Best()
    {
        int best = BestSum();
        (double left, double middle, double right) = (Mismatch(best - 1), Mismatch(best), Mismatch(best + 1));
        return middle < WorstMismatch && middle <= Math.Min(left, right) && left + right > 2 * middle
            ? (best + Parabola.Vertex(left, middle, right)) / 2
            : null;
    }

    /// <summary>0 where the pairs agree, and about 1 where they are unrelated or see nothing but air.</summary>
    private double Mismatch(int sum)
    {
        double floor = 1e-4 * _scan.Statistics.Height * _scan.Statistics.Height * _pairs[sum];
        return _pairs[sum] == 0
            ? 1
            : (_differences[sum] + floor) / (_squares[sum] - (_sums[sum] * _sums[sum] / (2 * _pairs[sum])) + floor);
    }
}
