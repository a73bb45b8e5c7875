using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>The fixed curves of a step, and their slopes. Each costs at most one division and one root.</summary>
internal static class Curves<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    private const double Knee = 1.5, Ceiling = 4, Reach = 16;

    /// <summary>
    /// z, held to ±16. A step so moves a pixel by a bounded multiple of the noise level, however small that is.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public static TV Held(TV z) => TV.Min(TV.Max(z, Of(-Reach)), Of(Reach));

    /// <summary>A value times the slope of <see cref="Held"/>.</summary>
    [MethodImpl(Kernel.Inline)]
    public static TV WhereFree(TV z, TV value) => TV.WhereGreater(Of(Reach), TV.Abs(z), value);

    /// <summary>4 (|z| / (|z| + 1.5))²: an energy below the noise level, and bounded at the strongest edge.</summary>
    [MethodImpl(Kernel.Inline)]
    public static TV Size(TV z)
    {
        TV ratio = z / (TV.Abs(z) + Of(Knee));
        return Of(Ceiling) * ratio * ratio;
    }

    [MethodImpl(Kernel.Inline)]
    public static TV SizeSlope(TV z)
    {
        TV sum = TV.Abs(z) + Of(Knee);
        return Of(2 * Ceiling * Knee) * z / (sum * sum * sum);
    }

    /// <summary>(1 + t / √(1 + t²)) / 2: the share of a coefficient that is removed.</summary>
    [MethodImpl(Kernel.Inline)]
    public static TV Share(TV t) => TV.MultiplyAdd(t / TV.Sqrt(TV.MultiplyAdd(t, t, Of(1))), Of(0.5), Of(0.5));

    [MethodImpl(Kernel.Inline)]
    public static TV ShareAndSlope(TV t, out TV slope)
    {
        TV root = Of(1) / TV.Sqrt(TV.MultiplyAdd(t, t, Of(1))), half = Of(0.5) * root;
        slope = half * root * root;
        return TV.MultiplyAdd(t, half, Of(0.5));
    }

    [MethodImpl(Kernel.Inline)]
    public static TV Of(double value) => TV.Create(T.CreateTruncating(value));
}
