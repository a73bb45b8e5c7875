using System.Buffers.Binary;
using Cosparse.Numerics;
using Sdcb.SimdCodecs.Jpeg;

namespace Cosparse.IO;

/// <summary>JPEG pictures, turned upright by their EXIF orientation.</summary>
internal sealed class JpegFormat(string extension) : PictureFormat("JPEG", extension)
{
    /// <summary>A block of 8×8 pixels takes at least a bit.</summary>
    public const int PixelsPerByte = 512;

    /// <summary>High, and with colour at full resolution, since the picture has just been restored.</summary>
    private const int Quality = 95;

    public override bool HoldsAlpha => false;

    public override bool Holds16Bits => false;

    public override bool Recognizes(ReadOnlySpan<byte> start) => start is [0xFF, 0xD8, 0xFF, ..];

    public override bool DropsResolution(ArrayMetadata metadata) =>
        metadata.PixelsPerInch is not null && DensityOf(metadata) is null;

    protected override StoredArray Open(Stream stream)
    {
        byte[] file = PictureCodec.ReadAll(stream);
        StoredArray picture = PictureCodec.Open<JpegImageDecoder>(file, Name, PixelsPerByte);

        // The codec paints what a cut file lacks.
        var segments = new JpegSegments(file);
        return segments.ReachesItsEnd
            ? picture with { Metadata = picture.Metadata with { Jpeg = segments.Quantisation } }
            : throw new EndOfStreamException();
    }

    protected override void Encode(Stream stream, NdArray picture, ArrayMetadata metadata)
    {
        if (Math.Max(picture.Shape[0], picture.Shape[1]) > ushort.MaxValue)
        {
            throw new InvalidInputException("JPEG holds up to 65,535 pixels a side. Use .png or .tif.");
        }

        var options = new JpegEncodeOptions { Quality = Quality, Subsampling = JpegSubsampling.Chroma444 };
        byte[] file = [.. PictureCodec.Encode<JpegImageEncoder>(picture, metadata, options)];

        // The codec's JFIF segment gives no resolution, but has the room: a unit, and two densities.
        if (DensityOf(metadata) is (byte unit, int x, int y) && file.AsSpan(6).StartsWith("JFIF\0"u8))
        {
            file[13] = unit;
            BinaryPrimitives.WriteUInt16BigEndian(file.AsSpan(14), (ushort)x);
            BinaryPrimitives.WriteUInt16BigEndian(file.AsSpan(16), (ushort)y);
        }

        stream.Write(file);
    }

    /// <summary>JFIF's unit, which is 1 for an inch and 2 for a centimetre, and the pixels in it.</summary>
    private static (byte Unit, int X, int Y)? DensityOf(ArrayMetadata metadata) =>
        metadata.WholePixelsPer(1, ushort.MaxValue) is (int x, int y) ? (1, x, y)
        : metadata.WholePixelsPer(1 / 2.54, ushort.MaxValue) is (int across, int down) ? (2, across, down)
        : null;
}
