using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>One picture of a file, which may be a stack or a volume of them.</summary>
internal sealed record Page(NdArray Picture, SliceStack Stack, int Index)
{
    /// <summary>This page's part of a mask that has as many pages; any other mask serves every page whole.</summary>
    public NdArray PartOf(NdArray mask)
    {
        SliceStack grey = Stack with { FirstAxis = Math.Min(Stack.FirstAxis, 2) };
        SliceStack? stack = Stack.Shape.Rank == 0 ? null
            : mask.Shape == Stack.VolumeOf(Picture.Shape) ? Stack
            : mask.Shape == grey.VolumeOf(new Shape(Picture.Shape.Sizes[..2])) ? grey
            : null;
        return stack is null
            ? mask
            : Axes.Reshape(stack.BoxOf(Index, mask.Shape).CutFrom(Axes.Dense(mask)), stack.SliceOf(mask.Shape));
    }
}
