using System.Numerics;
using Cosparse.Noise;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests;

/// <summary>Each built-in data term, beside its formula for one real number of a measurement.</summary>
internal static class Formulas
{
    public static string[] Names => ["gaussian", "weighted", "huber", "intervals", "clipped", "poisson", "read noise"];

    public static bool TakesComplex(string name) => name is "gaussian" or "weighted" or "huber";

    /// <summary>The term for so many measurements, which should lie between about 1 and 7.</summary>
    public static DataTerm<T> Term<T>(string name, int count)
        where T : unmanaged, IFloatingPointIeee754<T> => name switch
        {
            "gaussian" => DataTerm.Gaussian<T>(),
            "weighted" => DataTerm.Gaussian<T>(Vector([.. Enumerable.Range(0, count).Select(WeightOf)])),
            "huber" => DataTerm.Huber<T>(0.2),
            "intervals" => DataTerm.Intervals<T>(
                Vector([.. Enumerable.Range(0, count).Select(row => IntervalOf(row).Lower)]),
                Vector([.. Enumerable.Range(0, count).Select(row => IntervalOf(row).Upper)])),
            "clipped" => DataTerm.Clipped<T>(3, 5),
            "poisson" => DataTerm.PoissonGaussian<T>(),
            _ => DataTerm.PoissonGaussian<T>(gain: 0.25, readNoise: 0.5),
        };

    public static double Cost(string name, int row, double y, double z) => name switch
    {
        "gaussian" => Half(z - y),
        "weighted" => WeightOf(row) * Half(z - y),
        "huber" => Math.Abs(z - y) <= 0.2 ? Half(z - y) : 0.2 * (Math.Abs(z - y) - 0.1),
        "intervals" => Half(z - Math.Clamp(z, IntervalOf(row).Lower, IntervalOf(row).Upper)),
        "clipped" => Half(y <= 3 ? Math.Max(z - 3, 0) : y >= 5 ? Math.Min(z - 5, 0) : z - y),
        "poisson" => Deviance(y, z),
        _ => Deviance((4 * y) + 4, (4 * z) + 4),
    };

    /// <summary>The v that minimises strength·cost(v) + ½(v − z)², by golden sections.</summary>
    public static double Nearest(Func<double, double> cost, double z, double strength)
    {
        const double Share = 0.381966011250105;
        (double low, double high) = (Math.Min(z, 0) - 1, Math.Max(z, 0) + 20);
        double best = low + (Share * (high - low)), least = Sum(best);
        while (high - low > 1e-8)
        {
            double next = low + high - best > best ? best + (Share * (high - best)) : best - (Share * (best - low));
            double value = Sum(next);
            bool isBetter = value < least || double.IsInfinity(least);
            (double kept, double lost) = isBetter ? (next, best) : (best, next);
            (low, high) = lost < kept ? (lost, high) : (low, lost);
            (best, least) = (kept, isBetter ? value : least);
        }

        return best;

        double Sum(double v) => (strength * cost(v)) + Half(v - z);
    }

    public static double WeightOf(int row) => row % 7 == 3 ? 0 : 0.5 + (row % 5);

    private static (double Lower, double Upper) IntervalOf(int row) =>
        (row % 9 == 4 ? double.NegativeInfinity : 3 + Math.Sin(row), 3.25 + Math.Sin(row));

    private static double Half(double residual) => residual * residual / 2;

    private static double Deviance(double count, double mean) =>
        mean <= 0 ? double.PositiveInfinity : mean - count + (count > 0 ? count * Math.Log(count / mean) : 0);
}
