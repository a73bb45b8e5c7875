using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>Back-projection: each pixel, one in a lane, adds up what its footprint covers in every view.</summary>
internal sealed class PixelSweep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Few enough that their sums stay in the first cache while the views pass.
    private const int RowsPerBlock = 8;

    private readonly int _size;
    private readonly Beam _beam;
    private readonly Aligned<T> _columns;

    /// <summary>The zeros before and after each view: room for a whole footprint that is off the detector.</summary>
    private readonly int _margin;

    public PixelSweep(int size, Beam beam)
    {
        (_size, _beam) = (size, beam);
        _columns = new(Blocks.RoundUp(size, Kernel.Lanes<T>()));
        for (int column = 0; column < _columns.Length; column++)
        {
            // Spare lanes repeat the last column, since one further out might lie behind the source.
            _columns[column] = T.CreateTruncating(Math.Min(column, size - 1) - (size / 2));
        }

        double longestNormal = double.Hypot(1, beam.Spread * beam.Bins);
        _margin = 2 * ((int)Math.Ceiling(longestNormal / (1 - (beam.Spread * Math.Sqrt(2) * (size / 2)))) + 1);
    }

    [MethodImpl(Kernel.Hot)]
    public void Collect<TFootprint>(ReadOnlySpan<T> sinogram, Span<T> picture)
        where TFootprint : IFootprint<T>
    {
        int bins = _beam.Bins, stride = bins + (2 * _margin);
        using var views = new Scratch<T>((_beam.Views * stride) + Lookup.Slack);
        views.Span.Clear();
        for (int view = 0; view < _beam.Views; view++)
        {
            sinogram.Slice(view * bins, bins).CopyTo(views.Span[((view * stride) + _margin)..]);
        }

        Kernel.Run<T, Sweep<TFootprint>>(
            new(this, views.Span, picture),
            Blocks.Count(_size, RowsPerBlock),
            Elementwise.IsWorthThreads((long)picture.Length * _beam.Views));
    }

    private readonly ref struct Sweep<TFootprint>(PixelSweep<T> pixels, Span<T> views, Span<T> picture) : IKernel<T>
        where TFootprint : IFootprint<T>
    {
        private readonly Span<T> _views = views;
        private readonly Span<T> _picture = picture;

        [MethodImpl(Kernel.Hot)]
        void IKernel<T>.Run<TV>(int block)
        {
            (int size, int width, int margin) = (pixels._size, pixels._columns.Length, pixels._margin);
            int first = block * RowsPerBlock, rows = Math.Min(RowsPerBlock, size - first);
            Beam beam = pixels._beam;
            using var sums = new Scratch<T>(rows * width);
            sums.Span.Clear();
            for (int view = 0; view < beam.Views; view++)
            {
                ref T bins = ref _views[view * (beam.Bins + (2 * margin))];
                for (int row = 0; row < rows; row++)
                {
                    TFootprint.Add<TV>(
                        new(beam, view, first + row - (size / 2), margin),
                        ref bins,
                        pixels._columns,
                        ref sums.Span[row * width]);
                }
            }

            for (int row = 0; row < rows; row++)
            {
                sums.Span.Slice(row * width, size).CopyTo(_picture[((first + row) * size)..]);
            }
        }
    }
}
