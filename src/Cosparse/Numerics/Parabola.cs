namespace Cosparse.Numerics;

/// <summary>Places an extremum between the points at which it was sampled.</summary>
internal static class Parabola
{
    /// <summary>The vertex of the parabola through three values a step apart, in steps from the middle one.</summary>
    public static double Vertex(double left, double middle, double right) =>
        (left - right) / (2 * (left + right - (2 * middle)));
}
