namespace Cosparse.Numerics;

/// <summary>Nesterov's sequence t ← (1 + √(1 + 4t²))/2, which starts at 1.</summary>
internal static class Momentum
{
    /// <summary>The share of the last move to add to the next point, and the next t.</summary>
    public static (double Share, double Next) After(double t)
    {
        double next = (1 + Math.Sqrt(1 + (4 * t * t))) / 2;
        return ((t - 1) / next, next);
    }
}
