using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// Richardson-Lucy deconvolution with momentum, for a sensor that saturates (Whyte, Sivic and Zisserman, "Deblurring
/// shaken and partially saturated images"). Its steps multiply, so it soon reaches lights that are hundreds of times
/// brighter than the rest. It has no prior, and is for finding those.
/// <code>
/// x ← x · (1 + Mᵀ(a · (y / Mx − 1)) / (Mᵀa + ε))
/// </code>
/// a is 0 where y is missing, or is saturated and Mx is too, and 1 elsewhere.
/// </summary>
internal static class RichardsonLucy
{
    // ε, which calms the pixels that few measurements see.
    private const float Damping = 0.05f;

    // No step multiplies a pixel by more than this, or less than its inverse.
    private const float MostFactor = 4;

    private const float Tiny = 1e-6f;

    /// <summary>Improves x, and yields after each iteration.</summary>
    /// <param name="blur">M, whose rows sum to 1.</param>
    /// <param name="data">y, from 0 to its saturation at 1, with NaN where it is missing.</param>
    /// <param name="x">The start.</param>
    public static IEnumerable<int> Iterate(LinearOperator<float> blur, float[] data, float[] x)
    {
        Vectors<float>.Clamp(x, Tiny, double.MaxValue);
        float[] ahead = [.. x], pull = new float[x.Length], seen = new float[x.Length];
        float[] ratios = new float[data.Length], active = new float[data.Length];
        for ((int iteration, double t) = (1, 1); ; iteration++)
        {
            blur.Apply(ahead, ratios);
            Compare(data, ratios, active);
            blur.ApplyAdjoint(ratios, pull);
            blur.ApplyAdjoint(active, seen);
            (double share, t) = Momentum.After(t);
            Advance(x, ahead, pull, seen, (float)share);
            yield return iteration;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Compare(float[] data, float[] predicted, float[] active)
    {
        for (int i = 0; i < data.Length; i++)
        {
            bool isActive = data[i] < 1 || (data[i] >= 1 && predicted[i] < 1);
            active[i] = isActive ? 1 : 0;
            predicted[i] = isActive ? (Math.Clamp(data[i], 0, 1) / Math.Max(predicted[i], Tiny)) - 1 : 0;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Advance(float[] x, float[] ahead, float[] pull, float[] seen, float share)
    {
        for (int i = 0; i < x.Length; i++)
        {
            float factor = 1 + (pull[i] / (Math.Max(seen[i], 0) + Damping));
            float next = Math.Max(ahead[i] * Math.Clamp(factor, 1 / MostFactor, MostFactor), Tiny);
            ahead[i] = Math.Max(next + (share * (next - x[i])), next / MostFactor);
            x[i] = next;
        }
    }
}
