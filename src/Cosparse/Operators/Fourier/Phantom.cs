using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>Test images that are exactly cosparse under <see cref="FiniteDifferences"/>.</summary>
public static class Phantom
{
    // Toft's high-contrast form of the head of Shepp and Logan. Levels are in tenths, so that they add up exactly.
    private static readonly Ellipse[] Head =
    [
        new(10, 0, 0, 0.69, 0.92),
        new(-8, 0, -0.0184, 0.6624, 0.874),
        new(-2, 0.22, 0, 0.11, 0.31, -18),
        new(-2, -0.22, 0, 0.16, 0.41, 18),
        new(1, 0, 0.35, 0.21, 0.25),
        new(1, 0, 0.1, 0.046, 0.046),
        new(1, 0, -0.1, 0.046, 0.046),
        new(1, -0.08, -0.605, 0.046, 0.023),
        new(1, 0, -0.606, 0.023, 0.023),
        new(1, 0.06, -0.605, 0.023, 0.046),
    ];

    /// <summary>
    /// The modified Shepp-Logan head, with values from 0 to 1. At 256 it has 2546 non-zero differences.
    /// </summary>
    /// <exception cref="InvalidInputException">The size is below 2.</exception>
    public static NdArray<double> SheppLogan(int size)
    {
        if (size < 2)
        {
            throw new InvalidInputException("A phantom needs a size of at least 2.");
        }

        var image = new NdArray<double>(new(size, size));
        Span<double> values = image.Values;
        double half = (size - 1) / 2.0;
        foreach (Ellipse ellipse in Head)
        {
            (double sin, double cos) = double.SinCosPi(ellipse.Degrees / 180);
            for (int i = 0; i < values.Length; i++)
            {
                double x = (((i % size) - half) / half) - ellipse.X, y = ((half - (i / size)) / half) - ellipse.Y;
                double u = ((x * cos) + (y * sin)) / ellipse.HalfWidth,
                    v = ((y * cos) - (x * sin)) / ellipse.HalfHeight;
                values[i] += (u * u) + (v * v) <= 1 ? ellipse.Tenths : 0;
            }
        }

        foreach (ref double value in values)
        {
            value /= 10;
        }

        return image;
    }

    private readonly record struct Ellipse(
        int Tenths, double X, double Y, double HalfWidth, double HalfHeight, double Degrees = 0);
}
