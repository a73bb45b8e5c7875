using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>A detector's frames in an open file, read a row at a time. Threads may share it.</summary>
/// <remarks>
/// Files usually compress each frame on its own, so that one row costs as much to read as all. Rows are therefore
/// read in bands, and the last two bands are kept.
/// </remarks>
internal sealed class FrameStack(Shape shape, ScanAxes axes, Func<Box, NdArray> read)
{
    /// <summary>Rows that are closer than this are worth reading as a band.</summary>
    public const int NearRows = MostBandRows / 2;

    private const int MostBandRows = 16;
    private const int MostBandEntries = 1 << 26;

    private readonly Lock _reading = new();
    private Band? _latest;
    private Band? _earlier;

    public Shape Shape => shape;

    public ScanAxes Axes => axes;

    public int Frames => SizeOf(axes.Views);

    public int Rows => SizeOf(axes.Rows);

    public int Bins => SizeOf(axes.Bins);

    /// <summary>One row, as frames × bins.</summary>
    /// <param name="row">The row.</param>
    /// <param name="alone">Whether its neighbours will not be asked for.</param>
    public NdArray Row(int row, bool alone)
    {
        NdArray part;
        if (alone || Rows == 1)
        {
            part = read(RowsFrom(row, 1, shape));
        }
        else
        {
            Band band = BandOf(row);
            part = RowsFrom(row - band.First, 1, band.Values.Shape).CutFrom(band.Values);
        }

        return axes.Views < axes.Bins
            ? IO.Axes.Reshape(part, new Shape(Frames, Bins))
            : IO.Axes.Permute(IO.Axes.Reshape(part, new Shape(Bins, Frames)), [1, 0]);
    }

    private int SizeOf(int axis) => axis < 0 ? 1 : shape[axis];

    private Box RowsFrom(int first, int count, Shape whole) =>
        axes.Rows < 0 ? Box.Whole(whole) : Box.Whole(whole).With(axes.Rows, first, count);

    private Band BandOf(int row)
    {
        int height = (int)Math.Clamp(MostBandEntries / ((long)Frames * Bins), 1, MostBandRows);
        int first = row - (row % height);
        lock (_reading)
        {
            if (_earlier?.First == first)
            {
                return _earlier;
            }

            if (_latest?.First != first)
            {
                _earlier = _latest;
                _latest = new(first, read(RowsFrom(first, Math.Min(height, Rows - first), shape)));
            }

            return _latest;
        }
    }

    private sealed record Band(int First, NdArray Values);
}
