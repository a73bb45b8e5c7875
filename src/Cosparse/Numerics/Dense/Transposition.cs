using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Cosparse.Numerics;

/// <summary>Copies rows to columns, in squares of 128-bit registers, which x86 and Arm interleave alike.</summary>
internal static class Transposition
{
    private const int Side = 4;

    // Few enough source rows that their cache lines survive until all of each has been read.
    private const int BandRows = 8;

    /// <summary>Writes the transpose of the source into the top left of the target.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Copy<T>(MatrixSpan<T> source, MatrixSpan<T> target)
        where T : unmanaged
    {
        bool vectorised = (Sse2.IsSupported || AdvSimd.Arm64.IsSupported) && Unsafe.SizeOf<T>() is 4 or 8;
        int rows = vectorised ? Blocks.RoundDown(source.Rows, Side) : 0;
        int columns = Blocks.RoundDown(source.Columns, Side);
        for (int band = 0; band < rows; band += BandRows)
        {
            int bandEnd = Math.Min(rows, band + BandRows);
            for (nint column = 0; column < columns; column += Side)
            {
                for (nint row = band; row < bandEnd; row += Side)
                {
                    CopySquare(ref source[row, column], source.Stride, ref target[column, row], target.Stride);
                }
            }
        }

        for (int row = columns == source.Columns ? rows : 0; row < source.Rows; row++)
        {
            for (int column = row < rows ? columns : 0; column < source.Columns; column++)
            {
                target[column, row] = source[row, column];
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void CopySquare<T>(ref T source, nint sourceStride, ref T target, nint targetStride)
        where T : unmanaged
    {
        if (Unsafe.SizeOf<T>() == sizeof(float))
        {
            CopySingles(
                ref Unsafe.As<T, float>(ref source), sourceStride, ref Unsafe.As<T, float>(ref target), targetStride);
            return;
        }

        ref double from = ref Unsafe.As<T, double>(ref source);
        ref double to = ref Unsafe.As<T, double>(ref target);
        CopyDoubles(ref from, sourceStride, ref to, targetStride);
        CopyDoubles(ref Unsafe.Add(ref from, 2 * sourceStride), sourceStride, ref Unsafe.Add(ref to, 2), targetStride);
        from = ref Unsafe.Add(ref from, 2);
        to = ref Unsafe.Add(ref to, 2 * targetStride);
        CopyDoubles(ref from, sourceStride, ref to, targetStride);
        CopyDoubles(ref Unsafe.Add(ref from, 2 * sourceStride), sourceStride, ref Unsafe.Add(ref to, 2), targetStride);
    }

    [MethodImpl(Kernel.Inline)]
    private static void CopySingles(ref float source, nint sourceStride, ref float target, nint targetStride)
    {
        Vector128<float> first = Vector128.LoadUnsafe(ref source);
        Vector128<float> second = Vector128.LoadUnsafe(ref source, (nuint)sourceStride);
        Vector128<float> third = Vector128.LoadUnsafe(ref source, (nuint)(2 * sourceStride));
        Vector128<float> fourth = Vector128.LoadUnsafe(ref source, (nuint)(3 * sourceStride));
        Vector128<float> evenLow = ZipLow(first, third), oddLow = ZipLow(second, fourth);
        Vector128<float> evenHigh = ZipHigh(first, third), oddHigh = ZipHigh(second, fourth);
        ZipLow(evenLow, oddLow).StoreUnsafe(ref target);
        ZipHigh(evenLow, oddLow).StoreUnsafe(ref target, (nuint)targetStride);
        ZipLow(evenHigh, oddHigh).StoreUnsafe(ref target, (nuint)(2 * targetStride));
        ZipHigh(evenHigh, oddHigh).StoreUnsafe(ref target, (nuint)(3 * targetStride));
    }

    [MethodImpl(Kernel.Inline)]
    private static void CopyDoubles(ref double source, nint sourceStride, ref double target, nint targetStride)
    {
        Vector128<double> first = Vector128.LoadUnsafe(ref source);
        Vector128<double> second = Vector128.LoadUnsafe(ref source, (nuint)sourceStride);
        (Sse2.IsSupported ? Sse2.UnpackLow(first, second) : AdvSimd.Arm64.ZipLow(first, second))
            .StoreUnsafe(ref target);
        (Sse2.IsSupported ? Sse2.UnpackHigh(first, second) : AdvSimd.Arm64.ZipHigh(first, second))
            .StoreUnsafe(ref target, (nuint)targetStride);
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector128<float> ZipLow(Vector128<float> left, Vector128<float> right) =>
        Sse.IsSupported ? Sse.UnpackLow(left, right) : AdvSimd.Arm64.ZipLow(left, right);

    [MethodImpl(Kernel.Inline)]
    private static Vector128<float> ZipHigh(Vector128<float> left, Vector128<float> right) =>
        Sse.IsSupported ? Sse.UnpackHigh(left, right) : AdvSimd.Arm64.ZipHigh(left, right);
}
