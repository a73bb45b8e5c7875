using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Transforms the columns of a <see cref="Cut"/>, a register's width at a time, and transposes the result into the
/// panels of the <see cref="TailPass{T}"/>, where each frequency of the head has a lane.
/// </summary>
/// <remarks>
/// Two groups of real columns, a and b, go through as a + ib and are told apart by their spectra's symmetry.
/// Only one of each pair of opposite frequencies then gets a lane.
/// </remarks>
internal sealed unsafe class HeadPass<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly PanelFft<T> _fft;
    private readonly bool _isComplex;
    private readonly int _columns;
    private readonly int _blockWidth;
    private readonly T _scale;
    private readonly T _halfScale;

    // After the transform's own rows, a panel has a spare row for idle lanes, then one for each frequency that is
    // its own opposite.
    private readonly int _panelLength;

    // For each lane of the tail, its frequency's place in a panel, and for real columns the opposite frequency's.
    private readonly int[] _places;
    private readonly int[] _oppositePlaces;

    // The places of consecutive rows.
    private readonly int[] _tile;

    public HeadPass(Cut cut, bool isComplex)
    {
        int lanes = Kernel.Lanes<T>(), row = 2 * lanes, kept = 0;
        (_fft, _isComplex, _columns) = (new PanelFft<T>(cut.Head), isComplex, cut.TailLength);
        _blockWidth = isComplex ? lanes : 2 * lanes;
        Blocks = (_columns + _blockWidth - 1) / _blockWidth;
        PanelStride = checked(((Blocks * _blockWidth) + 1) * row);
        double scale = 1 / Math.Sqrt((double)cut.HeadLength * cut.TailLength);
        (_scale, _halfScale) = (T.CreateTruncating(scale), T.CreateTruncating(scale / 2));

        _tile = new int[lanes];
        for (int lane = 0; lane < lanes; lane++)
        {
            _tile[lane] = lane * row;
        }

        int[] frequencies = new int[_fft.Length];
        (_places, _oppositePlaces) = (new int[_fft.Length + lanes], new int[_fft.Length + lanes]);
        _panelLength = checked((_fft.Length + 1) * row);
        for (int frequency = 0; frequency < _fft.Length; frequency++)
        {
            int opposite = isComplex ? frequency : Frequencies.Negate(frequency, cut.Head);
            if (frequency <= opposite)
            {
                bool needsRow = !isComplex && frequency == opposite;
                _places[kept] = _fft.Rows[frequency] * row;
                _oppositePlaces[kept] = needsRow ? _panelLength : _fft.Rows[opposite] * row;
                _panelLength += needsRow ? row : 0;
                frequencies[kept++] = frequency;
            }
        }

        for (int idle = kept; idle < kept + lanes; idle++)
        {
            _places[idle] = _oppositePlaces[idle] = _fft.Length * row;
        }

        Kept = frequencies.AsSpan(0, kept).ToArray();
    }

    /// <summary>The frequencies that get a lane, in ascending order.</summary>
    public int[] Kept { get; }

    /// <summary>The number of groups of columns.</summary>
    public int Blocks { get; }

    /// <summary>
    /// The numbers from one of the tail's panels to the next: whole tiles, and one row more so that the panels do
    /// not compete for the same sets of the cache.
    /// </summary>
    public int PanelStride { get; }

    [MethodImpl(Kernel.Hot)]
    public void Forward<TV>(int block, T* x, T* tailPanels)
        where TV : unmanaged, ISimd<TV, T>
    {
        using var room = new Scratch<T>(_panelLength);
        fixed (T* start = room.Span)
        {
            var panel = (ComplexLanes<T, TV>*)start;
            Tiles<T, TV>.Load(ColumnsOf(x, block, TV.Count), panel, _fft.Length);
            _fft.Forward(panel);
            panel[_fft.Length] = default;
            if (!_isComplex)
            {
                Separate<TV>(start);
            }

            Exchange<TV>(start, tailPanels, block, _isComplex ? _scale : _halfScale, isForward: true);
        }
    }

    [MethodImpl(Kernel.Hot)]
    public void Backward<TV>(int block, T* tailPanels, T* x, bool addConjugates)
        where TV : unmanaged, ISimd<TV, T>
    {
        using var room = new Scratch<T>(_panelLength);
        fixed (T* start = room.Span)
        {
            var panel = (ComplexLanes<T, TV>*)start;
            Exchange<TV>(start, tailPanels, block, _isComplex || addConjugates ? _scale : _halfScale, isForward: false);
            if (!_isComplex)
            {
                Combine<TV>(start, addConjugates);
            }

            _fft.Backward(panel);
            Tiles<T, TV>.Store(panel, ColumnsOf(x, block, TV.Count), _fft.Length);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private Columns<T> ColumnsOf(T* x, int block, int lanes)
    {
        T* first = x + (block * _blockWidth);
        int left = _columns - (block * _blockWidth), width = Math.Min(left, lanes);
        return _isComplex
            ? new(first, width, first + (_fft.Length * _columns), width, _columns)
            : new(first, width, first + lanes, Math.Min(left - width, lanes), _columns);
    }

    /// <summary>Transposes between this block's panel and its rows in each of the tail's panels.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Exchange<TV>(T* panel, T* tailPanels, int block, T scale, bool isForward)
        where TV : unmanaged, ISimd<TV, T>
    {
        T* tail = tailPanels + (block * _blockWidth * 2 * TV.Count);
        fixed (int* places = _places, oppositePlaces = _oppositePlaces, tile = _tile)
        {
            for (int lane = 0; lane < Kept.Length; lane += TV.Count, tail += PanelStride)
            {
                // The real and imaginary squares of the first group of columns, then those of a second.
                for (int square = 0; square < (_isComplex ? 2 : 4); square++)
                {
                    int plane = (square & 1) * TV.Count;
                    int* rows = (square < 2 ? places : oppositePlaces) + lane;
                    T* corner = tail + ((square & 2) * TV.Count * TV.Count) + plane;
                    if (isForward)
                    {
                        Tiles<T, TV>.Transpose(panel + plane, rows, corner, tile, scale);
                    }
                    else
                    {
                        Tiles<T, TV>.Transpose(corner, tile, panel + plane, rows, scale);
                    }
                }
            }
        }
    }

    /// <summary>From the spectrum Z of a + ib, puts 2A(k) in the place of Z(k), and 2B(k) in that of Z(−k).</summary>
    [MethodImpl(Kernel.Hot)]
    private void Separate<TV>(T* panel)
        where TV : unmanaged, ISimd<TV, T>
    {
        int spare = _fft.Length * 2 * TV.Count;
        for (int lane = 0; lane < Kept.Length; lane++)
        {
            var own = (ComplexLanes<T, TV>*)(panel + _places[lane]);
            var opposite = (ComplexLanes<T, TV>*)(panel + _oppositePlaces[lane]);
            ComplexLanes<T, TV> z = *own, w = *(_oppositePlaces[lane] > spare ? own : opposite);
            (own->Real, own->Imaginary) = (z.Real + w.Real, z.Imaginary - w.Imaginary);
            (opposite->Real, opposite->Imaginary) = (z.Imaginary + w.Imaginary, w.Real - z.Real);
        }
    }

    /// <summary>The transpose of <see cref="Separate"/>, or twice its inverse.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Combine<TV>(T* panel, bool invert)
        where TV : unmanaged, ISimd<TV, T>
    {
        int spare = _fft.Length * 2 * TV.Count;
        for (int lane = 0; lane < Kept.Length; lane++)
        {
            var own = (ComplexLanes<T, TV>*)(panel + _places[lane]);
            var opposite = (ComplexLanes<T, TV>*)(panel + _oppositePlaces[lane]);
            ComplexLanes<T, TV> a = *own, b = *opposite;
            if (_oppositePlaces[lane] > spare)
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
