using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>A restored page, on its way from the job that made it.</summary>
/// <param name="Result">What the library made of it.</param>
/// <param name="IsBlank">Whether it was all NaN, and so was left so.</param>
internal sealed record RestoredPage(Restoration Result, bool IsBlank = false)
{
    public static Serializer<RestoredPage> Serializer { get; } = new((writer, result) => result.Write(writer), Read);

    public static RestoredPage Read(BinaryReader reader) => new(
        new Restoration(reader.ReadArray(), reader.ReadArray().ElementType, reader.ReadSummary())
        {
            Noise = reader.ReadDouble(),
            Parameters = reader.ReadNumbers(),
        },
        reader.ReadBoolean());

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Result.Picture);
        writer.WriteArray(StoredType.Of(Result.Depth).Allocate(new Shape(0), isComplex: false));
        writer.WriteSummary(Result.Summary);
        writer.Write(Result.Noise);
        writer.WriteNumbers(Result.Parameters);
        writer.Write(IsBlank);
    }
}
