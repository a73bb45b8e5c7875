using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>A reconstructed slice, on its way from the job that made it.</summary>
internal sealed record ImageParcel(MriSlice Slice)
{
    public static Serializer<ImageParcel> Serializer { get; } = new((writer, result) => result.Write(writer), Read);

    public static ImageParcel Read(BinaryReader reader) => new(
        new MriSlice(reader.ReadArray().ConvertTo<float>(), reader.ReadSummary())
        {
            Parameters = reader.ReadNumbers(),
        });

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Slice.Picture);
        writer.WriteSummary(Slice.Summary);
        writer.WriteNumbers(Slice.Parameters);
    }
}
