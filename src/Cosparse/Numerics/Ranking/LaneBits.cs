using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cosparse.Numerics;

/// <summary>Comparisons of registers that answer with one bit a lane, the first lane lowest.</summary>
internal static class LaneBits
{
    [MethodImpl(Kernel.Inline)]
    public static ulong Greater<T, TV>(TV left, TV right)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TV : unmanaged, ISimd<TV, T>
    {
        if (typeof(TV) == typeof(Simd512<T>))
        {
            return Vector512
                .GreaterThan(Unsafe.BitCast<TV, Vector512<T>>(left), Unsafe.BitCast<TV, Vector512<T>>(right))
                .ExtractMostSignificantBits();
        }

        if (typeof(TV) == typeof(Simd256<T>))
        {
            return Vector256
                .GreaterThan(Unsafe.BitCast<TV, Vector256<T>>(left), Unsafe.BitCast<TV, Vector256<T>>(right))
                .ExtractMostSignificantBits();
        }

        if (typeof(TV) == typeof(Simd128<T>))
        {
            return Vector128
                .GreaterThan(Unsafe.BitCast<TV, Vector128<T>>(left), Unsafe.BitCast<TV, Vector128<T>>(right))
                .ExtractMostSignificantBits();
        }

        return TV.Sum(left) > TV.Sum(right) ? 1UL : 0;
    }
}
