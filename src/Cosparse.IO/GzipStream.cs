using System.IO.Compression;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>The contents of a gzip file. Seeking back starts again, and the length is the most it could be.</summary>
internal sealed class GzipStream(Stream packed) : ReadOnlyStream
{
    /// <summary>
    /// How far a header may be from its values, and they from the end: each byte between is inflated.
    /// </summary>
    private const int MaxSkip = 1 << 27;

    private GZipStream _contents = Rewound(packed);
    private long _position;

    public override bool CanSeek => true;

    public override long Length => FileLimits.Inflated(packed.Length);

    public override long Position
    {
        get => _position;
        set
        {
            if (value < _position)
            {
                _contents.Dispose();
                (_contents, _position) = (Rewound(packed), 0);
            }

            if (value - _position > MaxSkip)
            {
                throw new InvalidDataException("The header puts the values past the limit of 128 MB from it.");
            }

            Skip(value - _position);
        }
    }

    public static bool Starts(Stream stream)
    {
        bool isGzip = stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B && stream.ReadByte() == 8;
        stream.Position = 0;
        return isGzip;
    }

    public override int Read(Span<byte> buffer)
    {
        int count = _contents.Read(buffer);
        _position += count;
        return count;
    }

    /// <summary>Reads on to the end, which is where the checksum is checked.</summary>
    public void Finish() => Skip(MaxSkip);

    protected override void Dispose(bool disposing)
    {
        _contents.Dispose();
        base.Dispose(disposing);
    }

    private static GZipStream Rewound(Stream packed)
    {
        packed.Position = 0;
        return new(packed, CompressionMode.Decompress, leaveOpen: true);
    }

    private void Skip(long count)
    {
        Span<byte> ignored = stackalloc byte[1 << 14];
        for (int read = 1; count > 0 && read > 0; count -= read)
        {
            read = Read(ignored[..(int)Math.Min(count, ignored.Length)]);
        }
    }
}
