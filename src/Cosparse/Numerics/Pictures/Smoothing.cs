namespace Cosparse.Numerics;

/// <summary>Gaussian smoothing of a plane that is mirrored at its border.</summary>
internal static class Smoothing
{
    private const double Reach = 3, LeastWidth = 0.2;

    public static float[] Gaussian(float[] plane, Shape shape, double width) => Gaussian(plane, shape, width, width);

    /// <summary>A smoothed copy, with a standard deviation for each axis.</summary>
    public static float[] Gaussian(float[] plane, Shape shape, double down, double across)
    {
        (double[] vertical, double[] horizontal) = (Taps(down), Taps(across));
        (int top, int left) = (vertical.Length / 2, horizontal.Length / 2);
        (int height, int width, int stride) = (shape[0], shape[1], shape[1] + (2 * left));
        using Scratch<float> padded = new((height + (2 * top)) * stride), half = new(height * stride);
        for (int row = 0; row < height + (2 * top); row++)
        {
            ReadOnlySpan<float> source = plane.AsSpan(Mirror.Index(row - top, height) * width, width);
            Mirror.Copy(source, -left, padded.Span.Slice(row * stride, stride));
        }

        Filter(padded.Span, vertical, stride, half.Span);
        Filter(half.Span, horizontal, 1, padded.Span[..((height * stride) - (2 * left))]);
        float[] result = new float[plane.Length];
        for (int row = 0; row < height; row++)
        {
            padded.Span.Slice(row * stride, width).CopyTo(result.AsSpan(row * width));
        }

        return result;
    }

    private static void Filter(ReadOnlySpan<float> source, double[] taps, int step, Span<float> result)
    {
        Vectors<float>.Scale(taps[0], source[..result.Length], result);
        for (int tap = 1; tap < taps.Length; tap++)
        {
            Vectors<float>.AddScaled(taps[tap], source.Slice(tap * step, result.Length), result);
        }
    }

    private static double[] Taps(double width)
    {
        int radius = width < LeastWidth ? 0 : (int)Math.Ceiling(Reach * width);
        double[] taps = new double[(2 * radius) + 1];
        for (int i = 0; i < taps.Length; i++)
        {
            taps[i] = i == radius ? 1 : Math.Exp(-(i - radius) * (i - radius) / (2 * width * width));
        }

        double sum = taps.Sum();
        return Array.ConvertAll(taps, tap => tap / sum);
    }
}
