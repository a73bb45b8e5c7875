using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>A square of numbers, one register a side.</summary>
internal static unsafe class Tile<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    /// <summary>Transposes and scales a square, whose rows lie at the given offsets on each side.</summary>
    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    public static void Transpose(T* source, int* from, T* target, int* to, T scale)
    {
        // The compiler knows sizes sooner than TV.Count, and so wastes no time inlining the other widths' code.
        var factor = TV.Create(scale);
        if (sizeof(TV) == sizeof(T))
        {
            *(TV*)(target + to[0]) = *(TV*)(source + from[0]) * factor;
        }
        else if (sizeof(TV) == 2 * sizeof(T))
        {
            TV a = *(TV*)(source + from[0]), b = *(TV*)(source + from[1]);
            WriteZipped(a, b, target, to, factor);
        }
        else if (sizeof(TV) == 4 * sizeof(T))
        {
            TV a = *(TV*)(source + from[0]), b = *(TV*)(source + from[1]);
            TV c = *(TV*)(source + from[2]), d = *(TV*)(source + from[3]);
            WriteZipped(a, b, c, d, target, to, factor);
        }
        else if (sizeof(TV) == 8 * sizeof(T))
        {
            ReadZipped(source, from, out TV a0, out TV a1, out TV a2, out TV a3);
            ReadZipped(source, from + 1, out TV b0, out TV b1, out TV b2, out TV b3);
            WriteZipped(a0, b0, target, to, factor);
            WriteZipped(a1, b1, target, to + 2, factor);
            WriteZipped(a2, b2, target, to + 4, factor);
            WriteZipped(a3, b3, target, to + 6, factor);
        }
        else
        {
            ReadZipped(source, from, out TV a0, out TV a1, out TV a2, out TV a3);
            ReadZipped(source, from + 1, out TV b0, out TV b1, out TV b2, out TV b3);
            ReadZipped(source, from + 2, out TV c0, out TV c1, out TV c2, out TV c3);
            ReadZipped(source, from + 3, out TV d0, out TV d1, out TV d2, out TV d3);
            WriteZipped(a0, b0, c0, d0, target, to, factor);
            WriteZipped(a1, b1, c1, d1, target, to + 4, factor);
            WriteZipped(a2, b2, c2, d2, target, to + 8, factor);
            WriteZipped(a3, b3, c3, d3, target, to + 12, factor);
        }
    }

    /// <summary>Interleaves four rows that lie a quarter of the square apart.</summary>
    [MethodImpl(Kernel.Inline)]
    private static void ReadZipped(T* source, int* from, out TV first, out TV second, out TV third, out TV fourth)
    {
        first = *(TV*)(source + from[0]);
        second = *(TV*)(source + from[TV.Count / 4]);
        third = *(TV*)(source + from[TV.Count / 2]);
        fourth = *(TV*)(source + from[3 * TV.Count / 4]);
        TV.Zip(ref first, ref third);
        TV.Zip(ref second, ref fourth);
        TV.Zip(ref first, ref second);
        TV.Zip(ref third, ref fourth);
    }

    [MethodImpl(Kernel.Inline)]
    private static void WriteZipped(TV a, TV b, TV c, TV d, T* target, int* to, TV factor)
    {
        TV.Zip(ref a, ref c);
        TV.Zip(ref b, ref d);
        WriteZipped(a, b, target, to, factor);
        WriteZipped(c, d, target, to + 2, factor);
    }

    [MethodImpl(Kernel.Inline)]
    private static void WriteZipped(TV a, TV b, T* target, int* to, TV factor)
    {
        TV.Zip(ref a, ref b);
        *(TV*)(target + to[0]) = a * factor;
        *(TV*)(target + to[1]) = b * factor;
    }
}
