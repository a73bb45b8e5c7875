using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Restores a large plane as equal tiles that overlap, so that a prior's memory does not grow with the picture. Each
/// tile fades into the next well inside its margin, so no seam shows even where the two disagree.
/// </summary>
internal sealed class Tiling
{
    /// <summary>The most side of a tile, in pixels of the result.</summary>
    public const int UsualSide = 1900;

    // What a prior needs to see around a pixel.
    private const int PriorReach = 48;

    private readonly Axis _down, _across;
    private readonly int _factor;

    /// <param name="frame">The shape of the data.</param>
    /// <param name="mostSide">A result with no more pixels than a square of this side is one tile.</param>
    /// <param name="factor">The pixels of the result from one pixel of the data to the next.</param>
    /// <param name="kernelSide">The side of the blur, whose inverse reaches further than it does.</param>
    public Tiling(Shape frame, int mostSide, int factor = 1, int kernelSide = 0)
    {
        int margin = Blocks.Count(PriorReach + (2 * kernelSide), factor);
        int side = Math.Max(mostSide / factor, 4 * margin);
        side = frame.Count <= (long)side * side ? int.MaxValue : side;
        (_down, _across, _factor) = (new(frame[0], side, margin), new(frame[1], side, margin), factor);
    }

    /// <summary>The shape of each tile's data.</summary>
    public Shape Shape => new(_down.Side, _across.Side);

    /// <param name="stage">What the progress calls the plane.</param>
    /// <param name="restore">Restores one tile.</param>
    public PlaneResult Restore(string stage, Func<Tile, PlaneResult> restore)
    {
        int count = _down.Count * _across.Count;
        if (count == 1)
        {
            return restore(TileAt(0, 0, stage));
        }

        var frame = new Shape(_down.Length * _factor, _across.Length * _factor);
        var whole = new PlaneResult(new float[frame.Count]);
        for (int index = 0; index < count; index++)
        {
            (int i, int j) = Math.DivRem(index, _across.Count);
            Garbage.ClearAfterStage(frame);
            Add(i, j, restore(TileAt(i, j, $"{stage}, tile {index + 1} of {count}")));
        }

        return whole;

        void Add(int i, int j, PlaneResult part)
        {
            Span<float> corner = whole.Estimate.AsSpan(_factor * ((_down.Start(i) * frame[1]) + _across.Start(j)));
            AddFaded(part.Estimate, _down.Fade(i, _factor), _across.Fade(j, _factor), corner, frame[1]);
            whole = whole.Including(part);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void AddFaded(float[] part, float[] down, float[] across, Span<float> target, int width)
    {
        for (int row = 0, i = 0; row < down.Length; row++)
        {
            for (int column = 0; column < across.Length; column++, i++)
            {
                target[(row * width) + column] += down[row] * across[column] * part[i];
            }
        }
    }

    private Tile TileAt(int i, int j, string stage) => new(
        new(_down.Start(i), _across.Start(j), Shape),
        new(
            _down.Border(i) - _down.Start(i),
            _across.Border(j) - _across.Start(j),
            new(_down.Border(i + 1) - _down.Border(i), _across.Border(j + 1) - _across.Border(j))),
        stage);

    /// <summary>A part of the data.</summary>
    /// <param name="Window">Where it lies in the plane.</param>
    /// <param name="Core">The part of the window that is in no other tile's core.</param>
    /// <param name="Stage">What the progress calls it.</param>
    internal sealed record Tile(Window Window, Window Core, string Stage);

    /// <summary>The tiles along one side of the data.</summary>
    private sealed class Axis
    {
        private readonly int _margin, _step;

        public Axis(int length, int mostSide, int margin)
        {
            Count = length <= mostSide ? 1 : Blocks.Count(length - (2 * margin), mostSide - (2 * margin));
            _step = Count == 1 ? 0 : Blocks.Count(length - (2 * margin), Count);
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
