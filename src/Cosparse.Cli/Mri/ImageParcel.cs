using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>A reconstructed slice, on its way from the job that made it.</summary>
internal sealed record ImageParcel(MriImage Slice) : IParcel<ImageParcel>
{
    public static ImageParcel Read(BinaryReader reader) => new(
        new MriImage(reader.ReadArray().ConvertTo<float>(), reader.ReadString())
        {
            Iterations = reader.ReadInt32(),
            Converged = reader.ReadBoolean(),
            Residual = reader.ReadDouble(),
            Parameters = reader.ReadNumbers(),
            Warnings = reader.ReadTexts(),
        });

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Slice.Image);
        writer.Write(Slice.Solver);
        writer.Write(Slice.Iterations);
        writer.Write(Slice.Converged);
        writer.Write(Slice.Residual);
        writer.WriteNumbers(Slice.Parameters);
        writer.WriteTexts(Slice.Warnings);
    }
}
