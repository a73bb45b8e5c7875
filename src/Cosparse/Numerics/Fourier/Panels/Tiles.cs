using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Moves data into and out of panels.</summary>
internal static unsafe class Tiles<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    /// <summary>Fills a panel from adjacent columns of two planes. Lanes beyond their widths become zero.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Load(in Columns<T> source, ComplexLanes<T, TV>* panel, int count)
    {
        T* real = source.Real, imaginary = source.Imaginary;
        nint stride = source.Stride;
        bool isFull = source.ImaginaryWidth == TV.Count;
        for (ComplexLanes<T, TV>* row = panel; row < panel + count; row++, real += stride, imaginary += stride)
        {
            if (isFull)
            {
                row->Real = *(TV*)real;
                row->Imaginary = *(TV*)imaginary;
            }
            else
            {
                *row = default;
                Copy(real, (T*)&row->Real, source.RealWidth);
                Copy(imaginary, (T*)&row->Imaginary, source.ImaginaryWidth);
            }
        }
    }

    /// <summary>The reverse of <see cref="Load"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Store(ComplexLanes<T, TV>* panel, in Columns<T> target, int count)
    {
        T* real = target.Real, imaginary = target.Imaginary;
        nint stride = target.Stride;
        bool isFull = target.ImaginaryWidth == TV.Count;
        for (ComplexLanes<T, TV>* row = panel; row < panel + count; row++, real += stride, imaginary += stride)
        {
            if (isFull)
            {
                *(TV*)real = row->Real;
                *(TV*)imaginary = row->Imaginary;
            }
            else
            {
                Copy((T*)&row->Real, real, target.RealWidth);
                Copy((T*)&row->Imaginary, imaginary, target.ImaginaryWidth);
            }
        }
    }

    /// <summary>Transposes and scales a square of one register a side, whose rows lie at the given offsets.</summary>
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

    [MethodImpl(Kernel.Inline)]
    private static void Copy(T* source, T* target, int count)
    {
        for (int i = 0; i < count; i++)
        {
            target[i] = source[i];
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

/// <summary>Adjacent columns of two planes, up to a register wide, and no fewer real than imaginary.</summary>
internal readonly unsafe struct Columns<T>(T* real, int realWidth, T* imaginary, int imaginaryWidth, int stride)
    where T : unmanaged
{
    public readonly T* Real = real;
    public readonly T* Imaginary = imaginary;
    public readonly int RealWidth = realWidth;
    public readonly int ImaginaryWidth = imaginaryWidth;
    public readonly int Stride = stride;
}
