using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Cuts a plane into equal tiles that overlap by two margins. Their results are joined either by their cores, or by
/// fading each into the next well inside its margin, so that no seam shows even where the two disagree.
/// </summary>
/// <param name="frame">The plane, whose sides are multiples of the unit.</param>
/// <param name="mostSide">The most side of a tile, with its margins.</param>
/// <param name="margin">What each tile sees around its core; a multiple of the unit.</param>
/// <param name="unit">Tiles start, and end, at multiples of this.</param>
internal sealed class Tiling(Shape frame, int mostSide, int margin, int unit = 1)
{
    private readonly Axis _down =
        new(frame[0], mostSide, margin, unit), _across = new(frame[1], mostSide, margin, unit);

    public int Count => _down.Count * _across.Count;

    /// <summary>The shape of each tile.</summary>
    public Shape Shape => new(_down.Side, _across.Side);

    public Tile this[int index]
    {
        get
        {
            (int i, int j) = (index / _across.Count, index % _across.Count);
            var core = new Shape(_down.Border(i + 1) - _down.Border(i), _across.Border(j + 1) - _across.Border(j));
            return new(
                new(_down.Start(i), _across.Start(j), Shape),
                new(_down.Border(i) - _down.Start(i), _across.Border(j) - _across.Start(j), core));
        }
    }

    /// <summary>Adds a tile's share of its result to the whole, where both are larger by a factor.</summary>
    [MethodImpl(Kernel.Hot)]
    public void AddFaded(int index, int factor, float[] part, Span<float> whole)
    {
        (int i, int j, int width) = (index / _across.Count, index % _across.Count, factor * _across.Length);
        (float[] down, float[] across) = (_down.Fade(i, factor), _across.Fade(j, factor));
        Span<float> target = whole[(factor * ((_down.Start(i) * width) + _across.Start(j)))..];
        for (int row = 0, at = 0; row < down.Length; row++)
        {
            for (int column = 0; column < across.Length; column++, at++)
            {
                target[(row * width) + column] += down[row] * across[column] * part[at];
            }
        }
    }

    /// <summary>A part of the plane.</summary>
    /// <param name="Window">Where it lies in the plane.</param>
    /// <param name="Core">The part of the window that is in no other tile's core.</param>
    internal sealed record Tile(Window Window, Window Core);

    /// <summary>The tiles along one side.</summary>
    private sealed class Axis
    {
        private readonly int _margin, _step;

        public Axis(int length, int mostSide, int margin, int unit)
        {
            Count = length <= mostSide ? 1 : Blocks.Count(length - (2 * margin), mostSide - (2 * margin));
            _step = Count == 1 ? 0 : Blocks.EvenSize(length - (2 * margin), Count, unit);
            (Length, Side, _margin) = (length, Count == 1 ? length : _step + (2 * margin), margin);
        }

        public int Length { get; }

        public int Count { get; }

        public int Side { get; }

        public int Start(int tile) => Math.Min(tile * _step, Length - Side);

        /// <summary>Where a tile's core begins, and the last one's ends.</summary>
        public int Border(int tile) => tile == 0 ? 0 : tile == Count ? Length : (tile * _step) + _margin;

        /// <summary>A tile's share in each of its pixels of the result. At any pixel, the shares sum to 1.</summary>
        public float[] Fade(int tile, int factor) =>
        [
            .. Enumerable.Range(Start(tile) * factor, Side * factor)
                .Select(pixel => (pixel + 0.5) / factor)
                .Select(place => (float)(Rise(tile, place) - Rise(tile + 1, place))),
        ];

        private double Rise(int tile, double place) =>
            tile == 0 ? 1 : tile == Count ? 0 : Math.Clamp(0.5 + ((place - Border(tile)) / _margin), 0, 1);
    }
}
