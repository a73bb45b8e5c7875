using System.Buffers.Binary;

namespace Cosparse.IO;

/// <summary>What a JPEG's segments say that the codec does not, as ITU-T T.81 lays them out.</summary>
internal sealed class JpegSegments
{
    private const byte Tables = 0xDB, EndOfImage = 0xD9;
    private const int Side = 8, Area = Side * Side;

    // The coefficients in the order in which a table lists them: along each diagonal, turning at the border.
    private static readonly int[] Zigzag =
    [
        .. Enumerable.Range(0, Area)
            .OrderBy(k => (k / Side) + (k % Side))
            .ThenBy(k => ((k / Side) + (k % Side)) % 2 == 0 ? k % Side : k / Side),
    ];

    private readonly int[]?[] _tables = new int[]?[16];
    private byte[] _components = [];

    /// <summary>Steps over each segment, since a thumbnail in one has tables and an end of its own.</summary>
    public JpegSegments(ReadOnlySpan<byte> file)
    {
        for (int at; !ReachesItsEnd && (at = file.IndexOf(byte.MaxValue)) >= 0 && at + 1 < file.Length;)
        {
            byte marker = file[at + 1];
            ReachesItsEnd = marker == EndOfImage;

            // A stuffed zero, a restart, the start and padding have no length after them.
            bool isSegment =
                marker is >= 0xC0 and (< 0xD0 or > EndOfImage) and < byte.MaxValue && at + 4 <= file.Length;
            int end = Math.Min(
                file.Length, at + (isSegment ? 2 + BinaryPrimitives.ReadUInt16BigEndian(file[(at + 2)..]) : 1));
            Read(marker, file[Math.Min(at + 4, end)..end]);
            file = file[end..];
        }
    }

    /// <summary>Whether the marker that ends the picture is there.</summary>
    public bool ReachesItsEnd { get; }

    /// <summary>The steps of grey, or of luma and the first chroma; null for other components.</summary>
    public JpegQuantization? Quantisation =>
        _components.Length is 3 or 9 && _tables[_components[2] & 15] is { } luma
            && _tables[_components[^1] & 15] is { } chroma
            ? new(luma, chroma)
            {
                Subsampling = (
                    Ratio(_components[1] & 15, _components[^2] & 15), Ratio(_components[1] >> 4, _components[^2] >> 4)),
            }
            : null;

    private static int Ratio(int luma, int chroma) => Math.Max(luma / Math.Max(chroma, 1), 1);

    private void Read(byte marker, ReadOnlySpan<byte> body)
    {
        // A frame of cosine transforms gives its precision, size and count, and then three bytes for each component.
        if (marker is 0xC0 or 0xC1 or 0xC2 or 0xC9 or 0xCA && body is [8, _, _, _, _, _, ..])
        {
            _components = [.. body[6..]];
        }

        for (int size; marker == Tables
            && body.Length > (size = body is [>= 16, ..] ? 2 : 1) * Area; body = body[(1 + (size * Area))..])
        {
            int[] steps = _tables[body[0] & 15] = new int[Area];
            for (int i = 0; i < Area; i++)
            {
                steps[Zigzag[i]] = Math.Max(
                    size == 1 ? body[1 + i] : BinaryPrimitives.ReadUInt16BigEndian(body[(1 + (2 * i))..]), (ushort)1);
            }
        }
    }
}
