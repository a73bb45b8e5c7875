using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>A slice of CT on its way to the output.</summary>
internal sealed record SliceParcel(CtSlice Slice)
{
    public static Serializer<SliceParcel> Serializer { get; } = new((writer, result) => result.Write(writer), Read);

    public static SliceParcel Read(BinaryReader reader) => new(
        new CtSlice((NdArray<float>)reader.ReadArray(), reader.ReadSummary())
        {
            Center = reader.ReadDouble(),
            Weight = reader.ReadDouble() is > 0 and double weight ? weight : null,
        });

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Slice.Picture);
        writer.WriteSummary(Slice.Summary);
        writer.Write(Slice.Center);
        writer.Write(Slice.Weight ?? 0);
    }
}
