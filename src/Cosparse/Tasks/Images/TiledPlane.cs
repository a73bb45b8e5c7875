using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Restores a large plane in tiles, so that a prior's memory does not grow with the picture.</summary>
internal sealed class TiledPlane
{
    /// <summary>The most side of a tile, in pixels of the result.</summary>
    public const int UsualSide = 1900;

    // What a prior needs to see around a pixel.
    private const int PriorReach = 48;

    private readonly Tiling _tiling;
    private readonly Shape _result;
    private readonly int _factor;

    /// <param name="frame">The shape of the data.</param>
    /// <param name="mostSide">A result with no more pixels than a square of this side is one tile.</param>
    /// <param name="factor">The pixels of the result from one pixel of the data to the next.</param>
    /// <param name="kernelSide">The side of the blur, whose inverse reaches further than it does.</param>
    public TiledPlane(Shape frame, int mostSide, int factor = 1, int kernelSide = 0)
    {
        int margin = Blocks.Count(PriorReach + (2 * kernelSide), factor);
        int side = Math.Max(mostSide / factor, 4 * margin);
        _tiling = new(frame, frame.Count <= (long)side * side ? int.MaxValue : side, margin);
        (_result, _factor) = (new(frame[0] * factor, frame[1] * factor), factor);
    }

    /// <summary>The shape of each tile's data.</summary>
    public Shape Shape => _tiling.Shape;

    /// <param name="stage">What the progress calls the plane.</param>
    /// <param name="restore">Restores one tile, given what the progress calls that.</param>
    public PlaneResult Restore(string stage, Func<Tiling.Tile, string, PlaneResult> restore)
    {
        if (_tiling.Count == 1)
        {
            return restore(_tiling[0], stage);
        }

        var whole = new PlaneResult(new float[_result.Count]);
        for (int index = 0; index < _tiling.Count; index++)
        {
            Garbage.ClearAfterStage(_result);
            whole = With(index, restore(_tiling[index], $"{stage}, tile {index + 1} of {_tiling.Count}"));
        }

        return whole;

        PlaneResult With(int index, PlaneResult part)
        {
            _tiling.AddFaded(index, _factor, part.Estimate, whole.Estimate);
            return whole.Including(part);
        }
    }
}
