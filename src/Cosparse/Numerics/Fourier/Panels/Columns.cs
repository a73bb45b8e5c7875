using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Adjacent columns of a matrix, taken in strips of one panel each. A strip of a real matrix is two registers wide,
/// and the second plays the imaginary part.
/// </summary>
/// <param name="corner">The first entry.</param>
/// <param name="height">The number of rows.</param>
/// <param name="width">The number of columns.</param>
/// <param name="stride">The entries from one row to the next.</param>
/// <param name="plane">The entries from a real part to its imaginary part; zero for a real matrix.</param>
internal readonly unsafe struct Columns<T, TV>(T* corner, int height, int width, nint stride, nint plane)
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    /// <summary>Copies to panels, with zeros in lanes that have no column, or copies back from them.</summary>
    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    public void Copy(T* panels, nint panelStride, bool toPanels)
    {
        (nint step, nint toImaginary) = plane == 0 ? (2 * TV.Count, TV.Count) : (TV.Count, plane);
        nint left = width % step, whole = width - left, realWidth = Math.Min(left, TV.Count);
        nint imaginaryWidth = plane == 0 ? left - realWidth : left, rowStride = stride;
        T* end = panels + (height * 2 * TV.Count);
        for (T* first = panels, start = corner; first < end; first += 2 * TV.Count, start += rowStride)
        {
            T* row = first, entry = start;
            for (; entry < start + whole; entry += step, row += panelStride)
            {
                Move((TV*)row, (TV*)entry, toPanels);
                Move((TV*)row + 1, (TV*)(entry + toImaginary), toPanels);
            }

            if (left > 0)
            {
                CopyPart(row, entry, realWidth, toPanels);
                CopyPart(row + TV.Count, entry + toImaginary, imaginaryWidth, toPanels);
            }
        }
    }

    /// <summary>Copies a number or a register in either direction.</summary>
    [MethodImpl(Kernel.Inline)]
    public static void Move<TValue>(TValue* inPanel, TValue* outside, bool toPanel)
        where TValue : unmanaged
    {
        if (toPanel)
        {
            *inPanel = *outside;
        }
        else
        {
            *outside = *inPanel;
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void CopyPart(T* lanes, T* entries, nint count, bool toPanel)
    {
        if (toPanel)
        {
            *(TV*)lanes = default;
        }

        for (nint i = 0; i < count; i++)
        {
            Move(lanes + i, entries + i, toPanel);
        }
    }
}
