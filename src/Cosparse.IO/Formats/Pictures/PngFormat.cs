using System.Buffers.Binary;
using System.Text;
using Cosparse.Numerics;
using Sdcb.SimdCodecs.Png;

namespace Cosparse.IO;

/// <summary>PNG pictures of any depth and colour type.</summary>
internal sealed class PngFormat() : PictureFormat("PNG", ".png")
{
    private const int DepthOffset = 24;
    private const int ColourTypeOffset = 25;
    private const int PaletteColourType = 3;

    /// <summary>The signature and the first chunk.</summary>
    private const int HeaderLength = 33;

    public override bool HoldsAlpha => true;

    public override bool Holds16Bits => true;

    public override bool Recognizes(ReadOnlySpan<byte> start) => start is [0x89, (byte)'P', (byte)'N', (byte)'G', ..];

    public override bool DropsResolution(ArrayMetadata metadata) =>
        metadata is { PixelsPerInch: not null, PixelsPerMetre: null };

    protected override StoredArray Open(Stream stream)
    {
        byte[] file = PictureCodec.ReadAll(stream);
        double pixelsPerByte = FileLimits.Inflated(8) / Math.Max(1.0, file.ElementAtOrDefault(DepthOffset));
        StoredArray picture = PictureCodec.Open<PngImageDecoder>(file, Name, pixelsPerByte);
        picture = picture with
        {
            Metadata = picture.Metadata with { PngColourSpace = Chunks(file, ["gAMA", "cHRM", "sRGB", "cICP"]) },
            Notes = Chunks(file, ["acTL"]) is []
                ? []
                : [new("first-only", "The PNG is animated, and only its first picture was read.")],
        };
        return file[ColourTypeOffset] == PaletteColourType
            ? picture with { Read = () => PictureCodec.WithoutOpaqueAlpha(picture.Read()) }
            : picture;
    }

    protected override void Encode(Stream stream, NdArray picture, ArrayMetadata metadata)
    {
        ReadOnlySpan<byte> file = PictureCodec.Encode<PngImageEncoder>(picture, metadata, null);
        stream.Write(file[..HeaderLength]);
        stream.Write(metadata.PngColourSpace.Span);
        if (metadata.PixelsPerMetre is (int x, int y))
        {
            stream.Write(ResolutionChunk(x, y));
        }

        stream.Write(file[HeaderLength..]);
    }

    /// <summary>The short chunks with these names that stand before the pixels, as they are stored.</summary>
    private static byte[] Chunks(ReadOnlySpan<byte> file, string[] names)
    {
        const int Framing = 12, Longest = 32;
        List<byte> kept = [];
        for (file = file[Math.Min(file.Length, HeaderLength)..]; file.Length >= Framing;)
        {
            uint length = BinaryPrimitives.ReadUInt32BigEndian(file);
            string name = Encoding.ASCII.GetString(file[4..8]);
            if (length > file.Length - Framing || name == "IDAT")
            {
                break;
            }

            // A capital marks a chunk without which the pixels cannot be understood.
            if (char.IsAsciiLetterUpper(name[0]) && name is not ("PLTE" or "IEND"))
            {
                throw new InvalidDataException("The PNG is damaged, or has a critical chunk that is not known.");
            }

            if (length <= Longest && names.Contains(name))
            {
                kept.AddRange(file[..(Framing + (int)length)]);
            }

            file = file[(Framing + (int)length)..];
        }

        return [.. kept];
    }

    /// <summary>The codec writes no resolution.</summary>
    private static byte[] ResolutionChunk(int x, int y)
    {
        byte[] chunk = [0, 0, 0, 9, .. "pHYs"u8, .. new byte[8], 1, .. new byte[4]];
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(8), x);
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(12), y);
        using var summed = new Crc32Stream(new MemoryStream(chunk[4..^4]));
        summed.CopyTo(Stream.Null);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), summed.Checksum);
        return chunk;
    }
}
