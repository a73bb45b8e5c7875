using System.Runtime.ExceptionServices;

namespace Cosparse.Cli;

/// <summary>How a job ended: with a value, or with an error.</summary>
internal sealed record JobResult<T>(int Number, T? Value, Exception? Error)
{
    private const byte Success = 0, Refusal = 1, OtherError = 2;

    public static JobResult<T> Unpack(byte[] body, Serializer<T> serializer)
    {
        using BinaryReader reader = MessageBody.Open(body);
        int number = reader.ReadInt32();
        return reader.ReadByte() switch
        {
            Success => new(number, serializer.Read(reader), null),
            Refusal => new(number, default, new InvalidInputException(reader.ReadString())),
            _ => new(number, default, new RankException(reader.ReadInt32(), reader.ReadString())),
        };
    }

    /// <summary>A refusal keeps its type, since the command may yet put a file's name before it.</summary>
    public byte[] Pack(Serializer<T> serializer) => MessageBody.Pack(writer =>
    {
        writer.Write(Number);
        writer.Write(Error is null ? Success : Error is InvalidInputException ? Refusal : OtherError);
        if (Error is null)
        {
            serializer.Write(writer, Value!);
            return;
        }

        (int code, string message) = Exit.Explain(Error);
        if (Error is not InvalidInputException)
        {
            writer.Write(code);
        }

        writer.Write(message);
    });

    public T ValueOrThrow()
    {
        if (Error is not null)
        {
            ExceptionDispatchInfo.Throw(Error);
        }

        return Value!;
    }
}
