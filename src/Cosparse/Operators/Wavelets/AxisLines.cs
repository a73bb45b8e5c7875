using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The lines along one axis of a row-major array, in groups that lie side by side in memory.</summary>
/// <param name="Starts">Where each group starts.</param>
/// <param name="Width">The number of lines in a group.</param>
/// <param name="Pitch">The distance from one sample of a line to the next.</param>
internal sealed record AxisLines(int[] Starts, int Width, int Pitch)
{
    /// <summary>Fewer lines side by side than this, such as a picture's colours, would leave most lanes idle.</summary>
    public const int FewLines = 16;

    /// <summary>The lines within a box at the array's first corner.</summary>
    public static AxisLines Of(Shape array, Shape box, int axis)
    {
        // A group takes in the last axis, and those before it for as long as the box leaves no gap.
        int[] strides = Grid.Strides(array), groups = box.Sizes.ToArray();
        int width = 1;
        for (int inner = array.Rank - 1; inner > axis && width == strides[inner]; inner--)
        {
            (width, groups[inner]) = (width * box[inner], 1);
        }

        groups[axis] = 1;
        return new(Grid.Sum(new Shape(groups), (other, index) => index * strides[other]), width, strides[axis]);
    }
}
