using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// A picture as one level of a cascade sees it: averaged over blocks, and mirrored at the border so that a patch is
/// centred on every 2×2 square. The planes of colour follow one another, in the picture and in a patch.
/// <see cref="AddTo"/> and <see cref="Scatter"/> are the adjoints of
/// <see cref="Take"/> and <see cref="Gather"/>.
/// </summary>
internal sealed class PatchPlane<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Stride = CascadeLayout.Stride;

    // So many patches stay in the first-level cache.
    private const int RunPatches = 64;

    private readonly int _level, _size, _margin, _height, _width;
    private readonly Matrix<T>[] _padded;

    /// <summary>Makes room for a picture whose sides are multiples of twice the level's block.</summary>
    public PatchPlane(int height, int width, int level, CascadeLayout layout)
    {
        (_level, _size, _margin) = (level, layout.PatchSize, (layout.PatchSize - Stride) / 2);
        (_height, _width) = (height >> level, width >> level);
        _padded = new Matrix<T>[layout.Planes];
        for (int plane = 0; plane < _padded.Length; plane++)
        {
            _padded[plane] = new(_height + (2 * _margin), _width + (2 * _margin));
        }
    }

    /// <summary>The number of rows of patches.</summary>
    public int Rows => _height / Stride;

    /// <summary>The number of patches in a row.</summary>
    public int Columns => _width / Stride;

    public void Clear()
    {
        foreach (Matrix<T> padded in _padded)
        {
            padded.Entries.Clear();
        }
    }

    /// <summary>Becomes scale times the picture. Blocks are summed so that white noise keeps its level.</summary>
    public void Take(Span<T> picture, double scale)
    {
        Exchange(picture, scale, isTaking: true);
        foreach (Matrix<T> padded in _padded)
        {
            for (int edge = 0; edge < 2 * _margin; edge++)
            {
                padded.Row(Inside(edge, _height)).CopyTo(padded.Row(Outside(edge, _height)));
            }
        }
    }

    /// <summary>Adds scale times this plane to the picture, and leaves the plane spent.</summary>
    public void AddTo(Span<T> picture, double scale)
    {
        foreach (Matrix<T> padded in _padded)
        {
            for (int edge = 0; edge < 2 * _margin; edge++)
            {
                Vectors<T>.AddScaled(1, padded.Row(Outside(edge, _height)), padded.Row(Inside(edge, _height)));
            }
        }

        Exchange(picture, scale, isTaking: false);
    }

    /// <summary>Copies whole rows of patches, from <paramref name="firstRow"/> on, to a matrix row each.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Gather(int firstRow, MatrixSpan<T> patches) => Visit<Copying>(firstRow, patches);

    /// <summary>Adds whole rows of patches to the plane.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Scatter(int firstRow, MatrixSpan<T> patches) => Visit<Adding>(firstRow, patches);

    /// <summary>Walks along a run of patches once for each pair of taps, which keeps the inner loop long.</summary>
    [MethodImpl(Kernel.Inline)]
    private void Visit<TVisit>(int firstRow, MatrixSpan<T> patches)
        where TVisit : struct
    {
        for (int patch = 0, count, columns = Columns, size = _size; patch < patches.Rows; patch += count)
        {
            (int row, int column) = Math.DivRem(patch, columns);
            count = Math.Min(RunPatches, columns - column);
            for (int line = 0; line < _padded.Length * size; line++)
            {
                (int index, int down) = Math.DivRem(line, size);
                MatrixSpan<T> plane = _padded[index];
                for (int across = 0; across < size; across += 2)
                {
                    ref T pixel = ref plane[((firstRow + row) * Stride) + down, (column * Stride) + across];
                    ref T entry = ref patches[patch, (line * size) + across];
                    for (nint i = 0, j = 0, step = patches.Stride; i < Stride * count; i += Stride, j += step)
                    {
                        VisitPair<TVisit>(ref Unsafe.Add(ref pixel, i), ref Unsafe.Add(ref entry, j));
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void VisitPair<TVisit>(ref T pixel, ref T entry)
    {
        if (typeof(TVisit) == typeof(Copying))
        {
            Unsafe.As<T, Pair>(ref entry) = Unsafe.As<T, Pair>(ref pixel);
        }
        else if (typeof(T) == typeof(float))
        {
            Unsafe.As<T, Vector2>(ref pixel) += Unsafe.As<T, Vector2>(ref entry);
        }
        else
        {
            pixel += entry;
            Unsafe.Add(ref pixel, 1) += Unsafe.Add(ref entry, 1);
        }
    }

    private void Exchange(Span<T> picture, double scale, bool isTaking)
    {
        var rows = new MatrixSpan<T>(picture, (_padded.Length * _height) << _level, _width << _level);
        Workers.Run(
            new RowExchange(this, rows, Vectors<T>.Of(scale / (1 << _level)), isTaking),
            _padded.Length * Blocks.Count(_height, RowExchange.Rows),
            Elementwise.IsWorthThreads(picture.Length));
    }

    /// <summary>The padded index of one of the border's entries along an axis.</summary>
    private int Outside(int edge, int length) => edge < _margin ? edge : length + edge;

    /// <summary>The padded index of the entry that it repeats.</summary>
    private int Inside(int edge, int length) => _margin + Mirror.Index(Outside(edge, length) - _margin, length);

    /// <summary>Moves rows from the picture to the plane, or back.</summary>
    private readonly ref struct RowExchange(PatchPlane<T> plane, MatrixSpan<T> picture, T weight, bool isTaking) : IJob
    {
        public const int Rows = 16;

        private readonly MatrixSpan<T> _picture = picture;

        public void Run(int block)
        {
            (int index, int band) = Math.DivRem(block, Blocks.Count(plane._height, Rows));
            int first = band * Rows, count = Math.Min(Rows, plane._height - first), level = plane._level;
            MatrixSpan<T> padded =
                plane._padded[index], rows = padded.Block(first + plane._margin, 0, count, plane._width);
            MatrixSpan<T> pixels =
                _picture.Block(((index * plane._height) + first) << level, 0, count << level, _picture.Columns);
            if (isTaking)
            {
                SumBlocks(pixels, level, weight, rows.Block(0, plane._margin, count, rows.Columns));
            }

            for (int edge = 0; edge < 2 * plane._margin; edge++)
            {
                Reflect(rows, plane.Outside(edge, rows.Columns), plane.Inside(edge, rows.Columns), isTaking);
            }

            if (!isTaking)
            {
                AddToBlocks(rows.Block(0, plane._margin, count, rows.Columns), level, weight, pixels);
            }
        }

        [MethodImpl(Kernel.Hot)]
        private static void Reflect(MatrixSpan<T> rows, int outside, int inside, bool isTaking)
        {
            for (int row = 0; row < rows.Rows; row++)
            {
                if (isTaking)
                {
                    rows[row, outside] = rows[row, inside];
                }
                else
                {
                    rows[row, inside] += rows[row, outside];
                }
            }
        }

        [MethodImpl(Kernel.Hot)]
        private static void SumBlocks(MatrixSpan<T> pixels, int level, T weight, MatrixSpan<T> sums)
        {
            for (int row = 0, side = 1 << level; row < pixels.Rows; row++)
            {
                for (int phase = 0; phase < side; phase++)
                {
                    ref T from = ref pixels[row, phase], to = ref sums[row >> level, 0];
                    bool isFirst = ((row | phase) & (side - 1)) == 0;
                    for (nint j = 0, i = 0, count = sums.Columns; j < count; j++, i += side)
                    {
                        Unsafe.Add(ref to, j) = (isFirst ? default : Unsafe.Add(ref to, j))
                            + (weight * Unsafe.Add(ref from, i));
                    }
                }
            }
        }

        [MethodImpl(Kernel.Hot)]
        private static void AddToBlocks(MatrixSpan<T> sums, int level, T weight, MatrixSpan<T> pixels)
        {
            for (int row = 0; row < pixels.Rows; row++)
            {
                ref T from = ref sums[row >> level, 0], to = ref pixels[row, 0];
                for (nint i = 0, count = pixels.Columns; i < count; i++)
                {
                    Unsafe.Add(ref to, i) += weight * Unsafe.Add(ref from, i >> level);
                }
            }
        }
    }

    [InlineArray(2)]
    private struct Pair
    {
        private T _first;
    }

    private readonly struct Copying;

    private readonly struct Adding;
}
