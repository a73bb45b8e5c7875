using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>
/// Finds the steps between the 8×8 blocks of a picture that has been through JPEG, wherever their grid starts. That
/// error has no high frequencies within a block, so the estimate of white noise misses it.
/// </summary>
internal static class BlockEdges
{
    private const int Period = BlockGrid.Side;

    // The steps at the edges must exceed the others by this share, and by so much over the root of their number.
    private const double LeastExcess = 0.15, Chance = 12;

    /// <summary>
    /// The usual step at an edge, which is about twice the error's deviation, or 0 if no grid shows; and where the
    /// first whole block starts.
    /// </summary>
    public static (double Step, (int Top, int Left) Start) Find(float[] plane, Shape shape)
    {
        (double across, int left) = Along(plane, shape[0], shape[1], shape[1], 1);
        (double down, int top) = Along(plane, shape[1], 1, shape[0], shape[1]);
        return (Math.Min(across, down), (top, left));
    }

    /// <summary>Third differences along each line see a step, but no ramp or bend.</summary>
    private static (double Step, int Start) Along(
        ReadOnlySpan<float> plane, int lines, int lineStride, int length, int stride)
    {
        int periods = (length - 3) / Period, count = periods * lines;
        Span<double> sums = stackalloc double[Period];
        for (int line = 0; line < lines; line++)
        {
            for (int i = 0, at = line * lineStride; i < periods * Period; i++, at += stride)
            {
                float inner = plane[at + stride] - plane[at + (2 * stride)];
                sums[i % Period] += Math.Abs((3 * inner) - plane[at] + plane[at + (3 * stride)]) / 2;
            }
        }

        int edge = 0;
        for (int phase = 1; phase < Period; phase++)
        {
            edge = sums[phase] > sums[edge] ? phase : edge;
        }

        double inside = (sums[(edge + 3) % Period] + sums[(edge + 4) % Period] + sums[(edge + 5) % Period]) / 3;
        double step = count > 0 && sums[edge] > inside * (1 + Math.Max(LeastExcess, Chance / Math.Sqrt(count)))
            ? Math.Sqrt((sums[edge] * sums[edge]) - (inside * inside)) / count
            : 0;
        return (step, (edge + 2) % Period);
    }
}
