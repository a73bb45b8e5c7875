using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Priors;

/// <summary>
/// Finds the scale of an unknown prior's weight, which may be in any power of the units: the strength at which its
/// proximal map takes half of the way from white noise to where a vast strength would take it.
/// </summary>
internal static class StrengthProbe
{
    private const int Bisections = 4;
    private const double Leap = 16;

    public static double Find<T>(Prior<T> prior, double level)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] noise = new SeededRandom(0).Gaussian<T>(prior.Domain.Length), result = new T[noise.Length];
        Vectors<T>.Scale(level, noise, noise);

        // Enough to cross the range of data that solvers take.
        int leaps = typeof(T) == typeof(float) ? 20 : 90;
        double half = Vectors<T>.Norm(noise) / 2, weak = level, strong = level;
        for (int leap = 0; leap < leaps && Removed(weak) > half; leap++)
        {
            (weak, strong) = (weak / Leap, weak);
        }

        // A prior that is blind to most directions, or is a constraint, never removes half.
        for (double last = -1; Removed(strong) is var removed && removed <= half; last = removed)
        {
            if ((removed > 0 && removed < 1.05 * last) || strong > level * Math.Pow(Leap, leaps))
            {
                return weak / Leap;
            }

            (weak, strong) = (strong, strong * Leap);
        }

        for (int step = 0; step < Bisections; step++)
        {
            double middle = Math.Sqrt(weak * strong);
            (weak, strong) = Removed(middle) > half ? (weak, middle) : (middle, strong);
        }

        return strong;

        double Removed(double strength)
        {
            prior.Proximal(noise, strength, result);
            return Vectors<T>.Distance(noise, result);
        }
    }
}
