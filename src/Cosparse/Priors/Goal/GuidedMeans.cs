using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Priors;

/// <summary>
/// Averages each noisy pixel with those nearby whose 3×3 surroundings look alike in a first estimate. That follows an
/// edge or a stripe further than a patch reaches.
/// </summary>
internal static class GuidedMeans
{
    private const int Reach = 7, Margin = Reach + 1, StripRows = 16;

    // A pixel whose surroundings differ by so many deviations counts a sixteenth.
    private const double Likeness = 0.75;

    /// <summary>The means of the plane y, which has this much noise, under the guidance of its estimate x.</summary>
    public static float[] Of(Shape shape, float[] y, double noise, float[] x)
    {
        float[] means = new float[y.Length];
        float scale = (float)Math.Min(1 / (9 * Likeness * Likeness * noise * noise), 1e8);
        Kernel.Run<float, Strips>(new(shape[0], shape[1], y, x, scale, means), Blocks.Count(shape[0], StripRows));
        return means;
    }

    private readonly struct Strips(int height, int width, float[] y, float[] x, float scale, float[] means)
        : IKernel<float>
    {
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, float>
        {
            int top = block * StripRows, rows = Math.Min(StripRows, height - top);
            int stride = Blocks.RoundUp(width, TV.Count) + (2 * Margin), length = (rows + (2 * Margin)) * stride;
            using var memory = new Scratch<float>((2 * length) + stride);
            Span<float> data = memory.Span[..length], guide = memory.Span.Slice(length, length);
            Span<float> line = memory.Span[(2 * length)..];
            Extend(y, top, stride, data);
            Extend(x, top, stride, guide);
            for (int row = 0; row < rows; row++)
            {
                for (int column = 0; column < width; column += TV.Count)
                {
                    int at = ((row + Margin) * stride) + Margin + column;
                    Average<TV>(ref data[at], ref guide[at], stride, scale, ref line[column]);
                }

                line[..width].CopyTo(means.AsSpan((top + row) * width));
            }
        }

        [MethodImpl(Kernel.Hot)]
        private static void Average<TV>(ref float data, ref float guide, nint stride, float scale, ref float result)
            where TV : unmanaged, ISimd<TV, float>
        {
            Triple<TV> above = new(ref guide, -stride), level = new(ref guide, 0), below = new(ref guide, stride);
            TV sum = default, total = default, one = TV.Create(1), scales = TV.Create(scale);
            for (nint middle = -Reach * stride; middle <= Reach * stride; middle += stride)
            {
                for (nint i = middle - Reach; i <= middle + Reach; i++)
                {
                    TV distance = above.DistanceTo(ref guide, i - stride) + level.DistanceTo(ref guide, i)
                        + below.DistanceTo(ref guide, i + stride);
                    TV root = TV.MultiplyAdd(distance, scales, one);
                    root *= root;
                    TV weight = one / TV.Min(root * root, TV.Create(1e12f));
                    sum = TV.MultiplyAdd(weight, TV.Load(in data, i), sum);
                    total += weight;
                }
            }

            (sum / total).Store(ref result, 0);
        }

        /// <summary>Copies a strip with its margins, and mirrors the plane at its border.</summary>
        private void Extend(float[] plane, int top, int stride, Span<float> strip)
        {
            for (int row = 0; row < strip.Length / stride; row++)
            {
                ReadOnlySpan<float> source = plane.AsSpan(Mirror.Index(top + row - Margin, height) * width, width);
                Mirror.Copy(source, -Margin, strip.Slice(row * stride, stride));
            }
        }
    }

    /// <summary>Three neighbours in a row.</summary>
    [method: MethodImpl(Kernel.Inline)]
    private readonly struct Triple<TV>(ref float plane, nint at)
        where TV : unmanaged, ISimd<TV, float>
    {
        private readonly TV _left = TV.Load(in plane, at - 1), _centre = TV.Load(in plane, at);
        private readonly TV _right = TV.Load(in plane, at + 1);

        /// <summary>The sum of squared differences from the three around another place.</summary>
        [MethodImpl(Kernel.Inline)]
        public TV DistanceTo(ref float other, nint i)
        {
            TV left = TV.Load(in other, i - 1) - _left, centre = TV.Load(in other, i) - _centre;
            TV right = TV.Load(in other, i + 1) - _right;
            return TV.MultiplyAdd(left, left, TV.MultiplyAdd(centre, centre, right * right));
        }
    }
}
