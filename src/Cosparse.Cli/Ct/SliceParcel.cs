using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>A slice of CT on its way to the output.</summary>
internal sealed record SliceParcel(CtSlice Slice) : IParcel<SliceParcel>
{
    public static SliceParcel Read(BinaryReader reader)
    {
        double center = reader.ReadDouble(), weight = reader.ReadDouble(), residual = reader.ReadDouble();
        (int iterations, bool converged) = (reader.ReadInt32(), reader.ReadBoolean());
        string[] warnings = reader.ReadTexts();
        return new(new CtSlice((NdArray<float>)reader.ReadArray())
        {
            Center = center,
            Weight = weight > 0 ? weight : null,
            Residual = residual,
            Iterations = iterations,
            Converged = converged,
            Warnings = warnings,
        });
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Slice.Center);
        writer.Write(Slice.Weight ?? 0);
        writer.Write(Slice.Residual);
        writer.Write(Slice.Iterations);
        writer.Write(Slice.Converged);
        writer.WriteTexts(Slice.Warnings);
        writer.WriteArray(Slice.Picture);
    }
}
