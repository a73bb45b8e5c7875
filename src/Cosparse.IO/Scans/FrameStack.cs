using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>A detector's frames in an open file, read a row at a time. Threads may share it.</summary>
/// <remarks>
/// Files usually compress each frame on its own, so that one row costs as much to read as all. A row that is asked
/// for next to the one before is therefore read with its band, and the last two bands are kept.
/// </remarks>
internal sealed class FrameStack(Shape shape, ScanAxes axes, Func<Box, NdArray> read)
{
    private const int MostBandRows = 16;
    private const int MostBandEntries = 1 << 26;

    // Rows that are closer than this are worth reading as a band.
    private const int NearRows = MostBandRows / 2;

    private readonly Lock _reading = new();
    private Band? _latest;
    private Band? _earlier;
    private int? _lastRow;

    public Shape Shape => shape;

    public ScanAxes Axes => axes;

    public int Frames => SizeOf(axes.Views);

    public int Rows => SizeOf(axes.Rows);

    public int Bins => SizeOf(axes.Bins);

    /// <summary>One row, as frames × bins.</summary>
    public NdArray Row(int row)
    {
        NdArray part = BandOf(row) is Band band
            ? RowsFrom(row - band.First, 1, band.Values.Shape).CutFrom(band.Values)
            : read(RowsFrom(row, 1, shape));
        return axes.Views < axes.Bins
            ? IO.Axes.Reshape(part, new Shape(Frames, Bins))
            : IO.Axes.Permute(IO.Axes.Reshape(part, new Shape(Bins, Frames)), [1, 0]);
    }

    private int SizeOf(int axis) => axis < 0 ? 1 : shape[axis];

    private Box RowsFrom(int first, int count, Shape whole) =>
        axes.Rows < 0 ? Box.Whole(whole) : Box.Whole(whole).With(axes.Rows, first, count);

    /// <summary>Null if the row is better read alone.</summary>
    private Band? BandOf(int row)
    {
        int height = (int)Math.Clamp(MostBandEntries / ((long)Frames * Bins), 1, MostBandRows);
        int first = row - (row % height);
        lock (_reading)
        {
            bool isNear = _lastRow is int last && Math.Abs(row - last) is > 0 and < NearRows;
            _lastRow = row;
            Band? kept = _latest?.First == first ? _latest : _earlier?.First == first ? _earlier : null;
            if (kept is not null || !isNear)
            {
                return kept;
            }

            _earlier = _latest;
            return _latest = new(first, read(RowsFrom(first, Math.Min(height, Rows - first), shape)));
        }
    }

    private sealed record Band(int First, NdArray Values);
}
