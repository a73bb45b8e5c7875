using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Priors;

/// <summary>
/// Shrinks periodic pictures in the undecimated frame of 4×4 cosines. Every coefficient but the mean is multiplied by
/// e/(e + τ²), where e is the mean square of its band over the 3×3 places around it. Unlike a soft threshold, this
/// leaves strong edges at their height, and keeps a weak coefficient whose neighbours vouch for it.
/// </summary>
internal sealed unsafe class CosineShrinkage(int height, int width)
{
    private const int Side = 4;

    // A strip's buffers stay in the cache. A result depends on the pixels up to this margin away.
    private const int StripRows = 32, Margin = Side;

    private static readonly float[] Cosines = MakeCosines();

    private readonly int _stride = Blocks.RoundUp(width + (2 * Margin), Kernel.Lanes<float>());
    private readonly int _strips = Blocks.Count(height, StripRows), _pixels = height * width;

    /// <summary>Shrinks each of the real pictures that follow one another. The result must not overlap them.</summary>
    public void Apply(ReadOnlySpan<float> pictures, double threshold, Span<float> result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Length, pictures.Length);
        float pooled = (float)Math.Clamp(9 * threshold * threshold, 1e-30, 1e30);
        Kernel.Run<float, Strips>(
            new(this, pictures, pooled, result),
            pictures.Length / _pixels * _strips,
            Elementwise.IsWorthThreads(pictures.Length));
    }

    /// <summary>Each filter has length ½, which makes the frame tight with bound 1.</summary>
    private static float[] MakeCosines()
    {
        float[] cosines = new float[Side * Side];
        for (int i = 0; i < cosines.Length; i++)
        {
            (int band, int tap) = Math.DivRem(i, Side);
            cosines[i] = (float)(Math.Sqrt(band == 0 ? 1 : 2) * double.CosPi(band * (tap + 0.5) / Side) / Side);
        }

        return cosines;
    }

    /// <summary>target[i] (+)= Σ cosine[tap]·source[i + tap·step]. A negative step gives the adjoint.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Filter<TV>(int band, float* source, nint step, float* target, nint length, bool add)
        where TV : unmanaged, ISimd<TV, float>
    {
        ReadOnlySpan<float> taps = Cosines.AsSpan(band * Side, Side);
        TV a = TV.Create(taps[0]), b = TV.Create(taps[1]), c = TV.Create(taps[2]), d = TV.Create(taps[3]);
        for (float* end = source + length; source < end; source += TV.Count, target += TV.Count)
        {
            TV sum = TV.MultiplyAdd(a, TV.Load(in *source, 0), b * TV.Load(in *source, step))
                + TV.MultiplyAdd(c, TV.Load(in *source, 2 * step), d * TV.Load(in *source, 3 * step));
            (add ? sum + TV.Load(in *target, 0) : sum).Store(ref *target, 0);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Shrink<TV>(float* band, nint stride, nint rows, float pooled, float* result)
        where TV : unmanaged, ISimd<TV, float>
    {
        TV level = TV.Create(pooled);
        for (nint column = 0; column < stride; column += TV.Count)
        {
            TV above = Energy<TV>(band + column - stride), own = Energy<TV>(band + column);
            for (nint i = column; i < rows * stride; i += stride)
            {
                TV below = Energy<TV>(band + i + stride), energy = above + own + below;
                (TV.Load(in *band, i) * energy / (energy + level)).Store(ref *result, i);
                (above, own) = (own, below);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static TV Energy<TV>(float* place)
        where TV : unmanaged, ISimd<TV, float>
    {
        TV left = TV.Load(in *place, -1), middle = TV.Load(in *place, 0), right = TV.Load(in *place, 1);
        return TV.MultiplyAdd(left, left, TV.MultiplyAdd(middle, middle, right * right));
    }

    /// <summary>
    /// The strip with its margins is one flat vector, so each filter is one loop. What runs over the end of a row, or
    /// was in the memory before, spoils only the margins.
    /// </summary>
    private void RunStrip<TV>(ReadOnlySpan<float> picture, int top, float pooled, Span<float> result)
        where TV : unmanaged, ISimd<TV, float>
    {
        int rows = Math.Min(StripRows, height - top), stride = _stride, length = (rows + (2 * Margin)) * stride;
        using var memory = new Scratch<float>((6 * length) + (2 * stride));
        Wrap(picture, top - Margin, memory.Span.Slice(stride, length));
        fixed (float* start = memory.Span)
        {
            float* padded = start + stride, down = padded + length, band = down + length;
            float* shrunk = band + length, sum = shrunk + length, restored = sum + length;
            nint pooledLength = (rows + Side + 1) * stride, usedLength = (rows + Side - 1) * stride;
            for (int u = 0; u < Side; u++)
            {
                Filter<TV>(u, padded, stride, down, pooledLength, add: false);
                for (int v = 0; v < Side; v++)
                {
                    Filter<TV>(v, down, 1, band, pooledLength, add: false);

                    // Filters of length ½ along both axes leave white noise at a quarter of its level.
                    float level = u + v == 0 ? 1e-30f : pooled / (Side * Side);
                    Shrink<TV>(band + stride, stride, rows + Side - 1, level, shrunk);
                    Filter<TV>(v, shrunk, -1, sum, usedLength, add: v > 0);
                }

                Filter<TV>(u, sum + ((Side - 1) * stride), -stride, restored, rows * stride, add: u > 0);
            }

            for (int row = 0; row < rows; row++)
            {
                new Span<float>(restored + (row * stride) + Margin, width).CopyTo(result[((top + row) * width)..]);
            }
        }
    }

    private void Wrap(ReadOnlySpan<float> picture, int top, Span<float> padded)
    {
        for (int row = 0; row < padded.Length / _stride; row++)
        {
            ReadOnlySpan<float> source = picture.Slice((top + row + (Margin * height)) % height * width, width);
            Span<float> target = padded[(row * _stride)..];
            source.CopyTo(target[Margin..]);
            for (int i = 0; i < Margin; i++)
            {
                (target[Margin - 1 - i], target[Margin + width + i]) = (source[^(1 + (i % width))], source[i % width]);
            }
        }
    }

    private readonly ref struct Strips(
        CosineShrinkage owner, ReadOnlySpan<float> pictures, float pooled, Span<float> result) : IKernel<float>
    {
        private readonly ReadOnlySpan<float> _pictures = pictures;
        private readonly Span<float> _result = result;

        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, float>
        {
            (int picture, int strip) = Math.DivRem(block, owner._strips);
            int start = picture * owner._pixels;
            owner.RunStrip<TV>(_pictures[start..], strip * StripRows, pooled, _result[start..]);
        }
    }
}
