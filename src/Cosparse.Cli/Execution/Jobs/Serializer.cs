namespace Cosparse.Cli;

/// <summary>How a job's result travels to another process. It must arrive with the same bits.</summary>
internal sealed record Serializer<T>(Func<T, byte[]> Pack, Func<byte[], T> Unpack)
{
    public Serializer(Action<BinaryWriter, T> write, Func<BinaryReader, T> read)
        : this(result => MessageBody.Pack(writer => write(writer, result)), body => read(MessageBody.Open(body)))
    {
    }

    /// <summary>Adds a result to a message that holds more.</summary>
    public void Write(BinaryWriter writer, T result)
    {
        byte[] body = Pack(result);
        writer.Write(body.Length);
        writer.Write(body);
    }

    public T Read(BinaryReader reader) => Unpack(reader.ReadBytes(reader.ReadInt32()));
}
