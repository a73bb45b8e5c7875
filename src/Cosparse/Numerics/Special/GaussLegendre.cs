namespace Cosparse.Numerics;

/// <summary>The rule with n points that integrates polynomials of degree 2n − 1 exactly.</summary>
internal static class GaussLegendre
{
    /// <summary>
    /// The nodes on (0, 1) and their weights: the roots of a Legendre polynomial, by Newton's method.
    /// </summary>
    public static (double Node, double Weight)[] On01(int points) => [.. Enumerable.Range(0, points).Select(index =>
    {
        double x = Math.Cos(Math.PI * (index + 0.75) / (points + 0.5)), slope = 0;
        for (int step = 0; step < 6; step++)
        {
            (double value, double before) = (x, 1);
            for (int degree = 2; degree <= points; degree++)
            {
                (value, before) = (((((2 * degree) - 1) * x * value) - ((degree - 1) * before)) / degree, value);
            }

            slope = points * (before - (x * value)) / (1 - (x * x));
            x -= value / slope;
        }

        return ((1 - x) / 2, 1 / ((1 - (x * x)) * slope * slope));
    })];
}
