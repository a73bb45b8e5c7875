namespace Cosparse.Cli;

/// <summary>How a job's result travels to another process. It must arrive with the same bits.</summary>
internal sealed record Serializer<T>(Action<BinaryWriter, T> Write, Func<BinaryReader, T> Read)
{
    public byte[] Pack(T result) => MessageBody.Pack(writer => Write(writer, result));

    public T Unpack(byte[] body) => Read(MessageBody.Open(body));
}
