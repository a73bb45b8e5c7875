using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// A smooth function on [0, ∞) that has a limit, as a Chebyshev series in (x − knee)/(x + knee). It is fitted once to a
/// slow exact formula, and then costs one division and a few dozen multiplications, with no branch.
/// </summary>
internal sealed class HalfLineSeries
{
    private readonly double _knee;
    private readonly double[] _coefficients;

    public HalfLineSeries(Func<double, double> function, double knee, int terms)
    {
        double[] angles = [.. Enumerable.Range(0, terms).Select(node => Math.PI * (node + 0.5) / terms)];
        double[] values = Array.ConvertAll(angles, angle => function(knee / Math.Pow(Math.Tan(angle / 2), 2)));
        (_knee, _coefficients) = (knee, new double[terms]);
        for (int order = 0; order < terms; order++)
        {
            for (int node = 0; node < terms; node++)
            {
                _coefficients[order] += (order == 0 ? 1 : 2) * values[node] * Math.Cos(order * angles[node]) / terms;
            }
        }
    }

    /// <summary>The function at each lane, by Clenshaw's recurrence.</summary>
    [MethodImpl(Kernel.Inline)]
    public TV At<TV>(TV x)
        where TV : unmanaged, ISimd<TV, double>
    {
        double[] coefficients = _coefficients;
        TV t = TV.Create(1) - (TV.Create(2 * _knee) / (x + TV.Create(_knee))), twice = t + t, last = default,
            before = default;
        for (int order = coefficients.Length - 1; order > 0; order--)
        {
            (last, before) = (TV.MultiplyAdd(twice, last, TV.Create(coefficients[order]) - before), last);
        }

        return TV.MultiplyAdd(t, last, TV.Create(coefficients[0]) - before);
    }
}
