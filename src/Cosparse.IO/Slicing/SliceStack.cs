using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// How slices are stacked in a volume: the axes that count them, and where those stand among its axes.
/// </summary>
/// <param name="Shape">The sizes of those axes; none for a volume that is one slice.</param>
/// <param name="FirstAxis">The place of the first: 0 before a slice's axes, 2 after its rows and columns.</param>
internal sealed record SliceStack(Shape Shape, int FirstAxis = 0)
{
    public int Count => Shape.Count;

    public Shape VolumeOf(Shape slice) =>
        new([.. slice.Sizes[..FirstAxis], .. Shape.Sizes, .. slice.Sizes[FirstAxis..]]);

    public Shape SliceOf(Shape volume) =>
        new([.. volume.Sizes[..FirstAxis], .. volume.Sizes[(FirstAxis + Shape.Rank)..]]);

    /// <summary>
    /// Where a slice is. They are numbered as files store them: row-major if their axes come first, and otherwise
    /// column-major.
    /// </summary>
    public Box BoxOf(int index, Shape volume)
    {
        var box = Box.Whole(volume);
        for (int step = 0; step < Shape.Rank; step++)
        {
            int axis = FirstAxis == 0 ? Shape.Rank - 1 - step : step;
            (index, int position) = Math.DivRem(index, Shape[axis]);
            box = box.With(FirstAxis + axis, position);
        }

        return box;
    }
}
