using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>Writes and reads what messages hold.</summary>
internal static class MessageBody
{
    public static byte[] Pack(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    public static BinaryReader Open(byte[] body) => new(new MemoryStream(body));

    public static void WriteArray(this BinaryWriter writer, NdArray array) => NpyCodec.Write(writer.BaseStream, array);

    public static NdArray ReadArray(this BinaryReader reader) =>
        NpyCodec.Read(reader.BaseStream, reader.BaseStream.Length - reader.BaseStream.Position);

    public static void WriteTexts(this BinaryWriter writer, IReadOnlyCollection<string> texts)
    {
        writer.Write(texts.Count);
        foreach (string text in texts)
        {
            writer.Write(text);
        }
    }

    public static string[] ReadTexts(this BinaryReader reader) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadString())];

    public static void WriteNotices(this BinaryWriter writer, IEnumerable<Notice> notices) =>
        writer.WriteTexts([.. notices.SelectMany(notice => (string[])[notice.Code, notice.Text])]);

    public static Notice[] ReadNotices(this BinaryReader reader) =>
        [.. reader.ReadTexts().Chunk(2).Select(pair => new Notice(pair[0], pair[1]))];

    public static void WriteNumbers(this BinaryWriter writer, IReadOnlyDictionary<string, double> numbers)
    {
        writer.Write(numbers.Count);
        foreach ((string name, double number) in numbers)
        {
            writer.Write(name);
            writer.Write(number);
        }
    }

    public static OrderedDictionary<string, double> ReadNumbers(this BinaryReader reader) => new(
        Enumerable.Range(0, reader.ReadInt32())
            .Select(_ => KeyValuePair.Create(reader.ReadString(), reader.ReadDouble())));
}
