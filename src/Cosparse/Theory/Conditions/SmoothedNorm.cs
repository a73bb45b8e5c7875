using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// The derivatives of Σ (t − μ·log t), with t = μ + √(μ² + |c|²), over some coefficients c. That is ‖c‖₁ behind a
/// logarithmic barrier of weight μ, so Newton's method follows it down to a small μ in few steps.
/// </summary>
internal sealed class SmoothedNorm
{
    // Where the minimiser is not unique, this share of the greatest curvature keeps the system solvable.
    private const double Ridge = 1e-13;

    private readonly double[] _diagonal;
    private readonly double[] _cross;

    /// <summary>The derivatives at these coefficients, of the rows where the indicator is 1.</summary>
    public SmoothedNorm(Space range, double[] values, double[] indicator, double smoothing)
    {
        int count = range.Count;
        (Gradient, _diagonal) = (new double[values.Length], new double[values.Length]);
        _cross = new double[values.Length - count];
        double[] magnitudes = range.Magnitudes(values);
        for (int i = 0; i < values.Length; i++)
        {
            double magnitude = magnitudes[i % count], root = double.Hypot(smoothing, magnitude), top = smoothing + root;
            double other = range.IsComplex ? values[(i + count) % values.Length] : 0, bend = 1 / (top * top * root);
            Gradient[i] = values[i] / top;

            // 1/t − c²·bend, in a form where nothing cancels.
            _diagonal[i] = indicator[i] * ((((smoothing * top) + (other * other)) * bend) + (Ridge / smoothing));
            if (i < _cross.Length)
            {
                _cross[i] = -values[i] * other * bend;
            }
        }
    }

    public double[] Gradient { get; }

    /// <summary>The function itself.</summary>
    public static double Of(double[] magnitudes, double smoothing) => magnitudes
        .Select(magnitude => smoothing + Math.Sqrt((smoothing * smoothing) + (magnitude * magnitude)))
        .Sum(top => top - (smoothing * Math.Log(top / (2 * smoothing))));

    /// <summary>The second derivative times a change of the coefficients.</summary>
    public void Curvature(ReadOnlySpan<double> change, Span<double> result)
    {
        Vectors<double>.Multiply(_diagonal, change, result);
        for (int row = 0, count = _cross.Length; row < count; row++)
        {
            result[row] += _cross[row] * change[count + row];
            result[count + row] += _cross[row] * change[row];
        }
    }
}
