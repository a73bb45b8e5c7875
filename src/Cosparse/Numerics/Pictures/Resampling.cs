using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Bicubic resizing with aligned pixel centres and antialiasing, as in Pillow.</summary>
internal static class Resampling
{
    /// <summary>Keys's kernel, with a = −½.</summary>
    public static double Cubic(double distance) => Math.Abs(distance) switch
    {
        < 1 and var x => (((1.5 * x) - 2.5) * x * x) + 1,
        < 2 and var x => (((((-0.5 * x) + 2.5) * x) - 4) * x) + 2,
        _ => 0,
    };

    public static float[] Resize(float[] plane, Shape from, Shape to) =>
        ResizeRowsAndTranspose(ResizeRowsAndTranspose(plane, from[1], to[1]), from[0], to[0]);

    [MethodImpl(Kernel.Hot)]
    private static float[] ResizeRowsAndTranspose(float[] plane, int length, int newLength)
    {
        int rows = plane.Length / length;
        double step = (double)length / newLength, spread = Math.Max(step, 1);
        float[] result = new float[newLength * rows];
        double[] weights = new double[(int)(4 * spread) + 2];
        for (int target = 0; target < newLength; target++)
        {
            double centre = ((target + 0.5) * step) - 0.5, total = 0;
            int first = Math.Max(0, (int)Math.Ceiling(centre - (2 * spread)));
            int count = Math.Min(length - 1, (int)Math.Floor(centre + (2 * spread))) - first + 1;
            for (int tap = 0; tap < count; tap++)
            {
                total += weights[tap] = Cubic((first + tap - centre) / spread);
            }

            for (int row = 0; row < rows; row++)
            {
                double sum = 0;
                for (int tap = 0; tap < count; tap++)
                {
                    sum += weights[tap] * plane[(row * length) + first + tap];
                }

                result[(target * rows) + row] = (float)(sum / total);
            }
        }

        return result;
    }
}
