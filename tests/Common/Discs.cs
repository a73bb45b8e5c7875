using Cosparse.Numerics;

namespace Cosparse.Tests;

/// <summary>A lopsided object of discs. Its line integrals are exact, and so owe nothing to our projector.</summary>
internal static class Discs
{
    // To the right and up from the axis, and the radius, as shares of the side; then the density that a disc adds.
    private static readonly (double X, double Y, double Radius, double Density)[] All =
        [(0.02, -0.03, 0.33, 1), (0.14, 0.08, 0.09, 1), (-0.12, 0.05, 0.07, -0.7), (-0.02, -0.2, 0.05, 0.5)];

    public static double[] Angles(double span, int count) =>
        [.. Enumerable.Range(0, count).Select(view => span * view / count)];

    /// <summary>Each pixel's mean density, from 4×4 points.</summary>
    public static NdArray<double> Picture(int side)
    {
        var picture = new NdArray<double>(new Shape(side, side));
        for (int point = 0; point < 16 * side * side; point++)
        {
            (int row, int column) = Math.DivRem(point, 4 * side);
            double x = (((column - 1.5) / 4) - (side / 2)) / side, y = ((side / 2) - ((row - 1.5) / 4)) / side;
            picture.Values[(row / 4 * side) + (column / 4)] +=
                All.Sum(disc => double.Hypot(x - disc.X, y - disc.Y) < disc.Radius ? disc.Density / 16 : 0);
        }

        return picture;
    }

    /// <summary>Each bin's mean over 4 rays. The detector is as wide as the picture unless told.</summary>
    public static NdArray<double> Sinogram(
        int side, double[] angles, double? center = null, double? distance = null, int? bins = null)
    {
        int width = bins ?? side;
        var sinogram = new NdArray<double>(new Shape(angles.Length, width));
        for (int ray = 0; ray < 4 * sinogram.Values.Length; ray++)
        {
            // A fan's ray is that of a parallel beam which is turned back by its slant.
            double offset = (((ray % (4 * width)) - 1.5) / 4) - (center ?? (width / 2));
            double slant = Math.Atan(offset / distance ?? 0);
            (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(angles[ray / (4 * width)]) - slant);
            foreach ((double x, double y, double radius, double density) in All)
            {
                double miss = (offset * Math.Cos(slant) / side) - (x * cosine) - (y * sine);
                sinogram.Values[ray / 4] +=
                    density * side * Math.Sqrt(Math.Max(0, (radius * radius) - (miss * miss))) / 2;
            }
        }

        return sinogram;
    }
}
