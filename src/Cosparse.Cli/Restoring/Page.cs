using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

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

/// <summary>A restored page.</summary>
/// <param name="Result">What the library made of it.</param>
/// <param name="Depth">The element type that it had.</param>
/// <param name="IsBlank">Whether it was all NaN, and so was left so.</param>
internal sealed record RestoredPage(Restoration Result, Type Depth, bool IsBlank = false) : IParcel<RestoredPage>
{
    public static RestoredPage Read(BinaryReader reader)
    {
        Type depth = reader.ReadArray().ElementType;
        var result = new Restoration(reader.ReadArray(), depth, reader.ReadString())
        {
            Noise = reader.ReadDouble(),
            Iterations = reader.ReadInt32(),
            Converged = reader.ReadBoolean(),
            Residual = reader.ReadDouble(),
            Parameters = reader.ReadNumbers(),
            Warnings = reader.ReadTexts(),
        };
        return new(result, depth, reader.ReadBoolean());
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(StoredType.Of(Depth).Allocate(new Shape(0), isComplex: false));
        writer.WriteArray(Result.Picture);
        writer.Write(Result.Model);
        writer.Write(Result.Noise);
        writer.Write(Result.Iterations);
        writer.Write(Result.Converged);
        writer.Write(Result.Residual);
        writer.WriteNumbers(Result.Parameters);
        writer.WriteTexts(Result.Warnings);
        writer.Write(IsBlank);
    }
}
