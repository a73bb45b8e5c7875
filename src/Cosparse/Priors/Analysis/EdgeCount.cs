using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Priors;

/// <summary>
/// ‖∇x‖₀, the number of pixels at which a periodic plane's gradient is not zero. It is the cosparse model itself, with
/// no relaxation. An instance owns its work vectors, and serves one thread.
/// </summary>
internal sealed class EdgeCount(Shape shape)
{
    private readonly float[] _down = new float[shape.Count], _across = new float[shape.Count];

    /// <summary>
    /// result = ∇ᵀz, where z is the proximal map at ∇x: it is ∇x where |∇x|² exceeds the threshold, and else zero.
    /// </summary>
    public void KeepEdges(ReadOnlySpan<float> x, double threshold, Span<float> result)
    {
        (int width, int count) = (shape[1], shape.Count);
        Differentiate(x);
        Elementwise.For<float, HardThreshold>(count, new(_down, _across, (float)threshold));
        Vectors<float>.Subtract(_across.AsSpan(..^1), _across.AsSpan(1), result[1..]);
        for (int start = 0; start < count; start += width)
        {
            result[start] = _across[start + width - 1] - _across[start];
        }

        Vectors<float>.AddScaled(-1, _down, result);
        Vectors<float>.AddScaled(1, _down.AsSpan(..^width), result[width..]);
        Vectors<float>.AddScaled(1, _down.AsSpan(^width), result[..width]);
    }

    /// <summary>Adds weight·min(|∇x|²/threshold, 1) for each pixel: the count, with faint edges in part.</summary>
    public void AddPenalty(ReadOnlySpan<float> x, double weight, double threshold, Span<float> sums)
    {
        Differentiate(x);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += (float)(weight * Math.Min(((_down[i] * _down[i]) + (_across[i] * _across[i])) / threshold, 1));
        }
    }

    private void Differentiate(ReadOnlySpan<float> x)
    {
        (int width, int count) = (shape[1], shape.Count);
        Vectors<float>.Subtract(x[width..], x[..^width], _down.AsSpan(..^width));
        Vectors<float>.Subtract(x[..width], x[^width..], _down.AsSpan(^width));
        Vectors<float>.Subtract(x[1..], x[..^1], _across.AsSpan(..^1));
        for (int start = 0; start < count; start += width)
        {
            _across[start + width - 1] = x[start] - x[start + width - 1];
        }
    }

    private readonly ref struct HardThreshold(Span<float> down, Span<float> across, float threshold) : IStep<float>
    {
        private readonly ref float _down = ref Vectors<float>.First(down, down.Length);
        private readonly ref float _across = ref Vectors<float>.First(across, down.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            TV a = TV.Load(in _down, i), b = TV.Load(in _across, i);
            TV size = TV.MultiplyAdd(a, a, b * b), least = TV.Create(threshold);
            TV.WhereGreater(size, least, a).Store(ref _down, i);
            TV.WhereGreater(size, least, b).Store(ref _across, i);
            return default;
        }
    }
}
