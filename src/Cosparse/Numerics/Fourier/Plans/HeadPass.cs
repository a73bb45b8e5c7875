using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Transforms the columns of a <see cref="Cut"/>, a strip at a time, and transposes the result into the panels of
/// the <see cref="TailPass{T}"/>, where each frequency of the head has a lane.
/// </summary>
internal sealed unsafe class HeadPass<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Memory delivers longer runs of a row much faster, so several strips are copied at once: as many as fit in
    // the second-level cache and leave each thread a few blocks.
    private const int MostStrips = 8;
    private const int MostBlockBytes = 600 * 1024;
    private const int LeastBlocksPerThread = 3;

    private readonly PanelFft<T> _fft;
    private readonly HeadRows<T> _rows;
    private readonly bool _isComplex;
    private readonly int _columns;
    private readonly int _stripWidth;
    private readonly int _strips;
    private readonly T _scale;
    private readonly T _halfScale;

    // The offsets of consecutive rows of a panel.
    private readonly int[] _tile;

    public HeadPass(Cut cut, bool isComplex)
    {
        int lanes = Kernel.Lanes<T>();
        (_fft, _isComplex, _columns) = (new PanelFft<T>(cut.Head), isComplex, cut.TailLength);
        _rows = new HeadRows<T>(cut.Head, _fft.Rows, isComplex);
        _stripWidth = isComplex ? lanes : 2 * lanes;
        _strips = (_columns + _stripWidth - 1) / _stripWidth;
        TailStride = checked(((_strips * _stripWidth) + 1) * 2 * lanes);
        double scale = 1 / Math.Sqrt((double)cut.HeadLength * cut.TailLength);
        (_scale, _halfScale) = (T.CreateTruncating(scale), T.CreateTruncating(scale / 2));
        _tile = new int[lanes];
        for (int lane = 0; lane < lanes; lane++)
        {
            _tile[lane] = lane * 2 * lanes;
        }
    }

    /// <summary>The frequencies that get a lane, in ascending order.</summary>
    public int[] Kept => _rows.Kept;

    /// <summary>
    /// The numbers from one of the tail's panels to the next: whole tiles, and one row more so that the panels do
    /// not compete for the same sets of the cache.
    /// </summary>
    public int TailStride { get; }

    /// <summary>How many blocks to share the strips among. The results do not depend on it.</summary>
    public int CountBlocks(int threads)
    {
        int most = Math.Min(MostStrips, MostBlockBytes / sizeof(T) / _rows.PanelLength);
        int strips = Math.Max(1, Math.Min(most, _strips / LeastBlocksPerThread / threads));
        return (_strips + strips - 1) / strips;
    }

    [MethodImpl(Kernel.Hot)]
    public void Forward<TV>(int block, int blocks, T* x, T* tailPanels)
        where TV : unmanaged, ISimd<TV, T>
    {
        int first = FirstStrip(block, blocks), end = FirstStrip(block + 1, blocks);
        using var room = new Scratch<T>((end - first) * _rows.PanelLength);
        fixed (T* panels = room.Span)
        {
            ColumnsOf<TV>(x, first, end).Copy(panels, _rows.PanelLength, toPanels: true);
            for (int strip = first; strip < end; strip++)
            {
                T* panel = panels + ((strip - first) * _rows.PanelLength);
                _fft.Forward((ComplexLanes<T, TV>*)panel);
                *(ComplexLanes<T, TV>*)(panel + _rows.Spare) = default;
                if (!_isComplex)
                {
                    _rows.Separate<TV>(panel);
                }

                Exchange<TV>(panel, tailPanels, strip, _isComplex ? _scale : _halfScale, isForward: true);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    public void Backward<TV>(int block, int blocks, T* tailPanels, T* x, bool addConjugates)
        where TV : unmanaged, ISimd<TV, T>
    {
        int first = FirstStrip(block, blocks), end = FirstStrip(block + 1, blocks);
        using var room = new Scratch<T>((end - first) * _rows.PanelLength);
        fixed (T* panels = room.Span)
        {
            T scale = _isComplex || addConjugates ? _scale : _halfScale;
            for (int strip = first; strip < end; strip++)
            {
                T* panel = panels + ((strip - first) * _rows.PanelLength);
                Exchange<TV>(panel, tailPanels, strip, scale, isForward: false);
                if (!_isComplex)
                {
                    _rows.Combine<TV>(panel, invert: addConjugates);
                }

                _fft.Backward((ComplexLanes<T, TV>*)panel);
            }

            ColumnsOf<TV>(x, first, end).Copy(panels, _rows.PanelLength, toPanels: false);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private int FirstStrip(int block, int blocks) => (int)((long)_strips * block / blocks);

    [MethodImpl(Kernel.Inline)]
    private Columns<T, TV> ColumnsOf<TV>(T* x, int firstStrip, int endStrip)
        where TV : unmanaged, ISimd<TV, T>
    {
        int first = firstStrip * _stripWidth, end = Math.Min(_columns, endStrip * _stripWidth);
        return new(x + first, _fft.Length, end - first, _columns, _isComplex ? _fft.Length * _columns : 0);
    }

    /// <summary>Transposes between a strip's panel and its rows in each of the tail's panels.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Exchange<TV>(T* panel, T* tailPanels, int strip, T scale, bool isForward)
        where TV : unmanaged, ISimd<TV, T>
    {
        T* tail = tailPanels + (strip * _stripWidth * 2 * TV.Count);
        fixed (int* places = _rows.Places, oppositePlaces = _rows.OppositePlaces, tile = _tile)
        {
            for (int lane = 0; lane < Kept.Length; lane += TV.Count, tail += TailStride)
            {
                // The real and imaginary squares of the first group of columns, then those of a second.
                for (int square = 0; square < (_isComplex ? 2 : 4); square++)
                {
                    int plane = (square & 1) * TV.Count;
                    int* rows = (square < 2 ? places : oppositePlaces) + lane;
                    T* corner = tail + ((square & 2) * TV.Count * TV.Count) + plane;
                    if (isForward)
                    {
                        Tile<T, TV>.Transpose(panel + plane, rows, corner, tile, scale);
                    }
                    else
                    {
                        Tile<T, TV>.Transpose(corner, tile, panel + plane, rows, scale);
                    }
                }
            }
        }
    }
}
