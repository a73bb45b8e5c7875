using System.Security.Cryptography;
using System.Text;
using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>
/// The results of a volume's first slices, kept beside its output so that a run that loses a rank can resume. After
/// a signature and a digest of the run, each result is appended with its length and its own digest.
/// </summary>
internal sealed class Journal : IDisposable
{
    private const int DigestLength = SHA256.HashSizeInBytes;

    private readonly string _path;
    private readonly FileStream _file;

    /// <summary>Opens or starts the file. What a run of another identity left there is dropped.</summary>
    /// <exception cref="InvalidDataException">The file is something else. It is left as it is.</exception>
    public Journal(string path, string identity)
    {
        _path = path;
        _file = Guarded(() => new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0));
        byte[] header = [.. Signature, .. SHA256.HashData(Encoding.UTF8.GetBytes(identity))];
        ReadOnlySpan<byte> stored = ReadUpTo(header.Length);
        ReadOnlySpan<byte> signature = stored[..Math.Min(stored.Length, Signature.Length)];
        if (!Signature.StartsWith(signature) && !SignatureOfVersion1.StartsWith(signature))
        {
            Dispose();
            throw new InvalidDataException($"{path}: " +
                "This is not a checkpoint, or is from a newer release. Delete it or name another output.");
        }

        if (!stored[signature.Length..].SequenceEqual(header.AsSpan(Signature.Length)))
        {
            _file.SetLength(0);
        }

        // Results of version 1 stay, since each shows its own version. Those that follow them will be newer.
        _file.Position = 0;
        Write(header);
    }

    private static ReadOnlySpan<byte> Signature => "cosparse slices checkpoint 2\n"u8;

    private static ReadOnlySpan<byte> SignatureOfVersion1 => "cosparse slices checkpoint 1\n"u8;

    /// <summary>The results that are whole. What follows them is cut off.</summary>
    public IEnumerable<byte[]> Replay()
    {
        long end = _file.Position;
        while (ReadUpTo(sizeof(int)) is { Length: sizeof(int) } length
            && ReadUpTo(BitConverter.ToInt32(length)) is var body
            && ReadUpTo(DigestLength).SequenceEqual(SHA256.HashData(body)))
        {
            end = _file.Position;
            yield return body;
        }

        _file.SetLength(end);
    }

    public void Append(byte[] body) =>
        Write([.. BitConverter.GetBytes(body.Length), .. body, .. SHA256.HashData(body)]);

    public void Dispose() => _file.Dispose();

    private byte[] ReadUpTo(int count)
    {
        byte[] bytes = new byte[Math.Clamp(count, 0, _file.Length - _file.Position)];
        _file.ReadExactly(bytes);
        return bytes;
    }

    private void Write(byte[] bytes) => Guarded(() =>
    {
        _file.Write(bytes);
        return _file;
    });

    private FileStream Guarded(Func<FileStream> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (FileFailure.IsRefusal(error))
        {
            throw FileFailure.Describe(_path, "written", error);
        }
    }
}
