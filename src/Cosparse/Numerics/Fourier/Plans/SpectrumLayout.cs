using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Where each lane and row of the tail's panels belongs in a spectrum. A full spectrum is row-major. A half spectrum
/// keeps the panels' own order, without their idle lanes, because that is the fastest to copy.
/// </summary>
internal sealed unsafe class SpectrumLayout<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Cut _cut;
    private readonly bool _isFull;
    private readonly int[] _heads;
    private readonly int[] _headOffsets;

    // For each frequency of the tail: its offset in a full spectrum, and the place of its row in a panel.
    private readonly int[] _tailOffsets;
    private readonly int[] _places;

    /// <param name="cut">The cut.</param>
    /// <param name="heads">The frequency of the head in each lane.</param>
    /// <param name="rows">The row that holds each frequency of the tail.</param>
    /// <param name="isFull">Whether the spectrum is that of a complex array.</param>
    public SpectrumLayout(Cut cut, int[] heads, int[] rows, bool isFull)
    {
        (_cut, _heads, _isFull, Count) = (cut, heads, isFull, heads.Length * rows.Length);
        (_headOffsets, _tailOffsets, _places) = (new int[heads.Length], new int[rows.Length], new int[rows.Length]);
        for (int lane = 0; lane < heads.Length; lane++)
        {
            _headOffsets[lane] = cut.HeadOffset(heads[lane]);
        }

        for (int tail = 0, lanes = Kernel.Lanes<T>(); tail < rows.Length; tail++)
        {
            (_tailOffsets[tail], _places[tail]) = (cut.TailOffset(tail), rows[tail] * 2 * lanes);
        }
    }

    /// <summary>The complex entries in a spectrum.</summary>
    public int Count { get; }

    /// <summary>The index of a frequency in a half spectrum, or −1 if it has no lane.</summary>
    public int IndexOf(int frequency)
    {
        (int head, int tail) = _cut.Split(frequency);
        int lane = Array.BinarySearch(_heads, head), lanes = Kernel.Lanes<T>();
        if (lane < 0)
        {
            return -1;
        }

        int first = lane - (lane % lanes), width = Math.Min(lanes, _heads.Length - first);
        return (first * _places.Length) + (_places[tail] / (2 * lanes) * width) + (lane - first);
    }

    /// <summary>Puts a real number for every frequency in the panels' order, a register to a row.</summary>
    [MethodImpl(Kernel.Hot)]
    public Aligned<T> Arrange(ReadOnlySpan<double> gain)
    {
        int lanes = Kernel.Lanes<T>(), count = _places.Length;
        var arranged = new Aligned<T>((_heads.Length + lanes - 1) / lanes * lanes * count);
        Span<T> target = arranged;
        for (int first = 0; first < _heads.Length; first += lanes)
        {
            ReadOnlySpan<int> offsets = _headOffsets.AsSpan(first, Math.Min(lanes, _heads.Length - first));
            for (int tail = 0; tail < count; tail++)
            {
                int row = (first * count) + (_places[tail] / 2), offset = _tailOffsets[tail];
                for (int lane = 0; lane < offsets.Length; lane++)
                {
                    target[row + lane] = T.CreateTruncating(gain[offsets[lane] + offset]);
                }
            }
        }

        return arranged;
    }

    /// <summary>Copies one panel to its place in a spectrum, or from there with zeros in its idle lanes.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Copy<TV>(int index, ComplexLanes<T, TV>* panel, T* spectrum, bool toPanel)
        where TV : unmanaged, ISimd<TV, T>
    {
        int first = index * TV.Count, width = Math.Min(TV.Count, _heads.Length - first);
        if (!_isFull)
        {
            var columns = new Columns<T, TV>(spectrum + (first * _places.Length), _places.Length, width, width, Count);
            columns.Copy((T*)panel, panelStride: 0, toPanels: toPanel);
            return;
        }

        if (toPanel && width < TV.Count)
        {
            new Span<ComplexLanes<T, TV>>(panel, _places.Length).Clear();
        }

        CopyPlane<TV>(first, width, (T*)panel, spectrum, toPanel);
        CopyPlane<TV>(first, width, (T*)panel + TV.Count, spectrum + Count, toPanel);
    }

    [MethodImpl(Kernel.Hot)]
    private void CopyPlane<TV>(int first, int width, T* panel, T* plane, bool toPanel)
        where TV : unmanaged, ISimd<TV, T>
    {
        fixed (int* heads = &_headOffsets[first], tails = _tailOffsets, places = _places)
        {
            // Offsets ascend, so a run of them is adjacent in memory if its ends are.
            int last = TV.Count - 1, count = _places.Length;
            bool isWhole = width == TV.Count, lanesAreAdjacent = isWhole && heads[last] - heads[0] == last;
            for (int tail = 0; tail < count; tail++)
            {
                T* row = panel + places[tail], entry = plane + tails[tail];
                if (lanesAreAdjacent)
                {
                    Columns<T, TV>.Move((TV*)row, (TV*)(entry + heads[0]), toPanel);
                }
                else if (isWhole && tail + last < count && tails[tail + last] - tails[tail] == last)
                {
                    if (toPanel)
                    {
                        Tile<T, TV>.Transpose(entry, heads, panel, places + tail, T.One);
                    }
                    else
                    {
                        Tile<T, TV>.Transpose(panel, places + tail, entry, heads, T.One);
                    }

                    tail += last;
                }
                else
                {
                    for (int lane = 0; lane < width; lane++)
                    {
                        Columns<T, TV>.Move(row + lane, entry + heads[lane], toPanel);
                    }
                }
            }
        }
    }
}
