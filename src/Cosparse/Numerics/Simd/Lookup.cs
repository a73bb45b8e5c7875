using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Cosparse.Numerics;

/// <summary>
/// Reads a table at a position in each lane. Positions that lie close together are served by permuting two registers,
/// which is several times faster than a gather.
/// </summary>
internal static class Lookup
{
    /// <summary>How many entries past the last position must be readable and finite.</summary>
    public const int Slack = 32;

    /// <summary>Finds the entries on either side of each position, with no bounds check.</summary>
    /// <param name="table">The entry at position zero.</param>
    /// <param name="positions">At least zero, and rising or falling from lane to lane.</param>
    /// <param name="left">The entries at the positions rounded down.</param>
    /// <param name="right">The entries after those.</param>
    /// <returns>What the rounding took from each position.</returns>
    [MethodImpl(Kernel.Inline)]
    public static TV Around<T, TV>(ref T table, TV positions, out TV left, out TV right)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TV : unmanaged, ISimd<TV, T>
    {
        if (typeof(TV) == typeof(Simd512<float>) && Avx512F.IsSupported)
        {
            var indices = Vector512.ConvertToInt32Native(Unsafe.BitCast<TV, Vector512<float>>(positions));
            int first = indices.ToScalar(), last = indices.GetElement(15), start = int.Min(first, last);
            if ((uint)(last - first + 30) <= 60)
            {
                ref float window = ref Unsafe.Add(ref Unsafe.As<T, float>(ref table), (uint)start);
                Vector512<float> low = Vector512.LoadUnsafe(in window), high = Vector512.LoadUnsafe(in window, 16);
                Vector512<int> offsets = indices - Vector512.Create(start);
                left = Unsafe.BitCast<Vector512<float>, TV>(Avx512F.PermuteVar16x32x2(low, offsets, high));
                right = Unsafe.BitCast<Vector512<float>, TV>(
                    Avx512F.PermuteVar16x32x2(low, offsets + Vector512<int>.One, high));
                return positions - Unsafe.BitCast<Vector512<float>, TV>(Vector512.ConvertToSingle(indices));
            }
        }
        else if (typeof(TV) == typeof(Simd256<float>) && Avx2.IsSupported)
        {
            var indices = Vector256.ConvertToInt32Native(Unsafe.BitCast<TV, Vector256<float>>(positions));
            int first = indices.ToScalar(), last = indices.GetElement(7), start = int.Min(first, last);
            if ((uint)(last - first + 14) <= 28)
            {
                ref float window = ref Unsafe.Add(ref Unsafe.As<T, float>(ref table), (uint)start);
                Vector256<float> low = Vector256.LoadUnsafe(in window), high = Vector256.LoadUnsafe(in window, 8);
                Vector256<int> offsets = indices - Vector256.Create(start);
                left = Unsafe.BitCast<Vector256<float>, TV>(Permute(low, offsets, high));
                right = Unsafe.BitCast<Vector256<float>, TV>(Permute(low, offsets + Vector256<int>.One, high));
                return positions - Unsafe.BitCast<Vector256<float>, TV>(Vector256.ConvertToSingle(indices));
            }
        }

        // Copies of their own, so that only this path keeps its registers in memory.
        TV fractions = positions, lefts = default, rights = default;
        for (int lane = 0; lane < TV.Count; lane++)
        {
            ref T position = ref Unsafe.Add(ref Unsafe.As<TV, T>(ref fractions), lane);
            int index = T.ConvertToIntegerNative<int>(position);
            position -= T.CreateTruncating(index);
            Unsafe.Add(ref Unsafe.As<TV, T>(ref lefts), lane) = Unsafe.Add(ref table, index);
            Unsafe.Add(ref Unsafe.As<TV, T>(ref rights), lane) = Unsafe.Add(ref table, index + 1);
        }

        (left, right) = (lefts, rights);
        return fractions;
    }

    /// <summary>As <see cref="Around"/>, and faster where neighbouring positions are at most one apart.</summary>
    [MethodImpl(Kernel.Inline)]
    public static TV AroundClose<T, TV>(ref T table, TV positions, out TV left, out TV right)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TV : unmanaged, ISimd<TV, T>
    {
        if (typeof(TV) == typeof(Simd256<float>) && Avx2.IsSupported)
        {
            var indices = Vector256.ConvertToInt32Native(Unsafe.BitCast<TV, Vector256<float>>(positions));
            int first = indices.ToScalar(), last = indices.GetElement(7), start = int.Min(first, last);
            if ((uint)(last - first + 7) <= 14)
            {
                ref float window = ref Unsafe.Add(ref Unsafe.As<T, float>(ref table), (uint)start);
                Vector256<float> own = Vector256.LoadUnsafe(in window), next = Vector256.LoadUnsafe(in window, 1);
                Vector256<int> offsets = indices - Vector256.Create(start);
                left = Unsafe.BitCast<Vector256<float>, TV>(Avx2.PermuteVar8x32(own, offsets));
                right = Unsafe.BitCast<Vector256<float>, TV>(Avx2.PermuteVar8x32(next, offsets));
                return positions - Unsafe.BitCast<Vector256<float>, TV>(Vector256.ConvertToSingle(indices));
            }
        }

        return Around(ref table, positions, out left, out right);
    }

    /// <summary>The table at each position, by linear interpolation.</summary>
    [MethodImpl(Kernel.Inline)]
    public static TV Linear<T, TV>(ref T table, TV positions)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TV : unmanaged, ISimd<TV, T>
    {
        TV fractions = Around(ref table, positions, out TV left, out TV right);
        return TV.MultiplyAdd(fractions, right - left, left);
    }

    /// <summary>Picks from two registers. The blend goes by the sign bit, so each offset's bit 3 moves there.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Vector256<float> Permute(Vector256<float> low, Vector256<int> offsets, Vector256<float> high) =>
        Avx.BlendVariable(
            Avx2.PermuteVar8x32(low, offsets), Avx2.PermuteVar8x32(high, offsets), (offsets << 28).AsSingle());
}
