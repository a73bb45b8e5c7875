using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>The u with Dᵀu = y − x. A spline x solves ℓ1 trend filtering if no entry of u is larger than W.</summary>
/// <remarks>
/// It is the residual summed k + 1 times. Sums from one end would multiply rounding errors by the length to that
/// power, so each stretch between knots is summed on its own, and corrected to the values that u has at the knots.
/// </remarks>
internal sealed class TrendDual(double[] times, int degree)
{
    /// <summary>For each entry of a stretch: its sums, and the two solutions of Dᵀu = 0 that start at zero.</summary>
    private readonly (double Sum, double First, double Second)[] _sums = new (double, double, double)[times.Length + 1];

    public double[] Values { get; } = new double[times.Length - degree - 1];

    /// <summary>Finds u for the residual of a spline, given u at its knots.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Find(double[] residual, ReadOnlySpan<int> knots, ReadOnlySpan<double> pulls)
    {
        // Past each end, u is zero.
        int[] pins = [-1, .. knots, Values.Length, Values.Length + 1];
        double[] pinned = [0, .. pulls, 0, 0];
        for (int pin = 0; pin <= knots.Length; pin++)
        {
            (int start, int end, int beyond) = (pins[pin], pins[pin + 1], pins[pin + 2]);
            if (end > start + 1)
            {
                Sum(residual, start + 1, degree == 2 ? beyond : end);
                (double first, double second) =
                    Corrections(end, pinned[pin + 1] - pinned[pin], beyond, pinned[pin + 2] - pinned[pin]);
                for (int i = start + 1; i < end; i++)
                {
                    Values[i] = pinned[pin] + _sums[i].Sum + (first * _sums[i].First) + (second * _sums[i].Second);
                }
            }

            if (pin < knots.Length)
            {
                Values[end] = pinned[pin + 1];
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Sum(double[] residual, int start, int last)
    {
        double once = 0, twice = 0, thrice = 0, ramp = 0, bend = 0, slope = 0;
        for (int i = start; i <= last; i++)
        {
            double near = SplineBasis.Width(times, 1, i), far = SplineBasis.Width(times, 2, i);
            once -= i < residual.Length ? residual[i] : 0;
            (twice, ramp) = (twice - (near * once), ramp + near);
            (thrice, bend, slope) = (thrice - (far * twice), bend + (far * ramp), slope + far);
            _sums[i] = degree == 0 ? (once, 0, 0) : degree == 1 ? (twice, ramp, 0) : (thrice, slope, bend);
        }
    }

    /// <summary>How much of each free solution makes u rise as it must to the next k knots.</summary>
    private (double First, double Second) Corrections(int end, double rise, int beyond, double furtherRise)
    {
        (double sum, double a, double b) = _sums[end];
        if (degree < 2)
        {
            return (degree == 0 ? 0 : (rise - sum) / a, 0);
        }

        (double furtherSum, double c, double d) = _sums[beyond];
        (double near, double far, double determinant) = (rise - sum, furtherRise - furtherSum, (a * d) - (b * c));
        return (((near * d) - (far * b)) / determinant, ((far * a) - (near * c)) / determinant);
    }
}
