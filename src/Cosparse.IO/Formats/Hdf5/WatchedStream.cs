using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// Stops a library that follows a damaged file's pointers in a circle. Each turn reads the file, so it ends in an error
/// before the stack does, or once it has read far more than the file holds.
/// </summary>
internal sealed class WatchedStream(Stream file) : ReadOnlyStream
{
    /// <summary>Indices and heaps are read again for each object that uses them.</summary>
    private const int Rereading = 256;

    private double _allowed;

    public override bool CanSeek => true;

    public override long Length { get; } = file.Length;

    public override long Position
    {
        get => file.Position;
        set => file.Position = value >= 0 && value <= Length ? value : throw new EndOfStreamException();
    }

    /// <summary>Starts a step that expects to read so many bytes of values.</summary>
    public void Allow(double bytes) => _allowed = Rereading * (Length + bytes);

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        _allowed -= buffer.Length;
        if (_allowed < 0)
        {
            throw new InvalidDataException("The file is damaged: its parts refer to each other without end.");
        }

        file.ReadExactly(buffer);
        return buffer.Length;
    }
}
