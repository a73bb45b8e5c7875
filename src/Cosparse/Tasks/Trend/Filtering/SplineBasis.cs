using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// The discrete B-splines of degree k: a basis of the series whose differences of order k + 1 are zero except at some
/// knots. Knot j is the difference over points j to j + k + 1. The basis stays well conditioned however far apart the
/// knots are, whereas the differences' own normal equations lose a factor of that distance to the power 2k + 2.
/// </summary>
internal sealed class SplineBasis(double[] times, int degree)
{
    /// <summary>For each point, the k + 1 basis functions that are not zero there.</summary>
    private readonly double[] _values = new double[times.Length * (degree + 1)];

    /// <summary>For each point, the number of the first of those functions.</summary>
    private readonly int[] _firsts = new int[times.Length];

    /// <summary>For each degree below k, the area under each of its basis functions.</summary>
    private readonly double[][] _areas = new double[degree][];

    private int _size;

    /// <summary>The time that divides a difference of some order, so that it tends to a derivative.</summary>
    public static double Width(double[] times, int order, int index) =>
        index + order < times.Length ? (times[index + order] - times[index]) / order : 1;

    /// <summary>Builds the basis from that of degree 0, with one summation for each further degree.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Place(ReadOnlySpan<int> knots)
    {
        _size = knots.Length + 1;
        for (int i = 0, piece = 0; i < times.Length - degree; i++)
        {
            piece += piece < knots.Length && knots[piece] < i ? 1 : 0;
            (_firsts[i], _values[i * (degree + 1)]) = (piece, 1);
        }

        for (int lower = 0; lower < degree; lower++, _size++)
        {
            _areas[lower] = Areas(lower);
            Raise(lower, _areas[lower]);
        }
    }

    /// <summary>The spline x that minimises ½‖y − x‖² + Σ pull·(its difference at each knot).</summary>
    /// <returns>Those differences.</returns>
    [MethodImpl(Kernel.Hot)]
    public double[] Fit(double[] y, ReadOnlySpan<double> pulls, Span<double> x)
    {
        var gram = new BandedSystem(_size, degree);
        double[] coefficients = Transposed(pulls);
        for (int i = 0; i < y.Length; i++)
        {
            for (int a = 0, first = _firsts[i], at = i * (degree + 1); a <= degree; a++)
            {
                coefficients[first + a] += _values[at + a] * y[i];
                for (int b = 0; b <= a; b++)
                {
                    gram[first + a, first + b] += _values[at + a] * _values[at + b];
                }
            }
        }

        gram.Solve(coefficients);
        for (int i = 0; i < y.Length; i++)
        {
            x[i] = 0;
            for (int a = 0; a <= degree; a++)
            {
                x[i] += _values[(i * (degree + 1)) + a] * coefficients[_firsts[i] + a];
            }
        }

        return Differences(coefficients);
    }

    private double AreaOf(int lower, int function) => lower < 0 ? 1 : _areas[lower][function];

    [MethodImpl(Kernel.Hot)]
    private double[] Differences(double[] coefficients)
    {
        for (int lower = degree - 1, count = _size - 1; lower >= -1; lower--, count--)
        {
            for (int i = 0; i < count; i++)
            {
                coefficients[i] = (coefficients[i + 1] - coefficients[i]) / AreaOf(lower, i);
            }
        }

        return coefficients[..(_size - degree - 1)];
    }

    /// <summary>Minus the transpose of <see cref="Differences"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    private double[] Transposed(ReadOnlySpan<double> pulls)
    {
        double[] result = new double[_size];
        Vectors<double>.Scale(-1, pulls, result.AsSpan(0, pulls.Length));
        for (int lower = -1, count = pulls.Length; lower < degree; lower++, count++)
        {
            double before = 0;
            for (int i = 0; i <= count; i++)
            {
                double share = i < count ? result[i] / AreaOf(lower, i) : 0;
                (result[i], before) = (before - share, share);
            }
        }

        return result;
    }

    [MethodImpl(Kernel.Hot)]
    private double[] Areas(int lower)
    {
        double[] areas = new double[_size];
        for (int i = 0, order = degree - lower; i < times.Length - order; i++)
        {
            double width = Width(times, order, i);
            for (int a = 0; a <= lower; a++)
            {
                areas[_firsts[i] + a] += width * _values[(i * (degree + 1)) + a];
            }
        }

        return areas;
    }

    /// <summary>
    /// A function of the next degree is the share of one area so far, less that share of the next area.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void Raise(int lower, double[] areas)
    {
        int order = degree - lower, length = times.Length - order;
        double[] passed = new double[_size];
        _firsts[length] = _firsts[length - 1];
        for (int i = 0; i <= length; i++)
        {
            double before = 1, width = i < length ? Width(times, order, i) : 0;
            Span<double> values = _values.AsSpan(i * (degree + 1), lower + 2);
            for (int a = 0, first = _firsts[i]; a <= lower; a++)
            {
                double share = passed[first + a] / areas[first + a];
                passed[first + a] += width * values[a];
                (values[a], before) = (before - share, share);
            }

            values[^1] = before;
        }
    }
}
