using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>Which rows of a head's transformed panel go on to the tail, where each becomes a lane.</summary>
/// <remarks>
/// Two groups of real columns, a and b, are transformed as z = a + ib, and told apart by the symmetry of their
/// spectra. Only one of each pair of opposite frequencies is then kept. After the transform's own rows a panel has
/// a spare row for idle lanes, then a row for B(k) at each frequency that is its own opposite.
/// </remarks>
internal sealed unsafe class HeadRows<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <param name="sizes">The head's axes.</param>
    /// <param name="rows">The row that the transform leaves each frequency in.</param>
    /// <param name="isComplex">Whether the columns are complex.</param>
    public HeadRows(ReadOnlySpan<int> sizes, int[] rows, bool isComplex)
    {
        int lanes = Kernel.Lanes<T>(), row = 2 * lanes, kept = 0;
        int[] frequencies = new int[rows.Length];
        (Places, OppositePlaces) = (new int[rows.Length + lanes], new int[rows.Length + lanes]);
        Spare = checked(rows.Length * row);
        PanelLength = Spare + row;
        for (int frequency = 0; frequency < rows.Length; frequency++)
        {
            int opposite = isComplex ? frequency : Frequencies.Negate(frequency, sizes);
            if (frequency <= opposite)
            {
                bool needsRow = !isComplex && frequency == opposite;
                Places[kept] = rows[frequency] * row;
                OppositePlaces[kept] = needsRow ? PanelLength : rows[opposite] * row;
                PanelLength += needsRow ? row : 0;
                frequencies[kept++] = frequency;
            }
        }

        for (int idle = kept; idle < kept + lanes; idle++)
        {
            Places[idle] = OppositePlaces[idle] = Spare;
        }

        Kept = frequencies.AsSpan(0, kept).ToArray();
    }

    /// <summary>The frequency k of each lane, in ascending order.</summary>
    public int[] Kept { get; }

    /// <summary>For each lane, idle ones too, the offset in a panel of Z(k), and later of A(k).</summary>
    public int[] Places { get; }

    /// <summary>The same for Z(−k) and B(k).</summary>
    public int[] OppositePlaces { get; }

    /// <summary>The offset of the spare row.</summary>
    public int Spare { get; }

    /// <summary>The numbers in a panel.</summary>
    public int PanelLength { get; }

    /// <summary>Replaces Z(k) and Z(−k) with 2A(k) and 2B(k).</summary>
    [MethodImpl(Kernel.Hot)]
    public void Separate<TV>(T* panel)
        where TV : unmanaged, ISimd<TV, T>
    {
        for (int lane = 0; lane < Kept.Length; lane++)
        {
            var own = (ComplexLanes<T, TV>*)(panel + Places[lane]);
            var opposite = (ComplexLanes<T, TV>*)(panel + OppositePlaces[lane]);
            ComplexLanes<T, TV> z = *own, w = *(OppositePlaces[lane] > Spare ? own : opposite);
            (own->Real, own->Imaginary) = (z.Real + w.Real, z.Imaginary - w.Imaginary);
            (opposite->Real, opposite->Imaginary) = (z.Imaginary + w.Imaginary, w.Real - z.Real);
        }
    }

    /// <summary>The transpose of <see cref="Separate"/>, or twice its inverse.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Combine<TV>(T* panel, bool invert)
        where TV : unmanaged, ISimd<TV, T>
    {
        for (int lane = 0; lane < Kept.Length; lane++)
        {
            var own = (ComplexLanes<T, TV>*)(panel + Places[lane]);
            var opposite = (ComplexLanes<T, TV>*)(panel + OppositePlaces[lane]);
            ComplexLanes<T, TV> a = *own, b = *opposite;
            if (OppositePlaces[lane] > Spare)
            {
                (own->Real, own->Imaginary) = invert ? (a.Real, b.Real) : (a.Real + a.Real, b.Real + b.Real);
            }
            else
            {
                (own->Real, own->Imaginary) = (a.Real - b.Imaginary, a.Imaginary + b.Real);
                (opposite->Real, opposite->Imaginary) = (a.Real + b.Imaginary, b.Real - a.Imaginary);
            }
        }
    }
}
