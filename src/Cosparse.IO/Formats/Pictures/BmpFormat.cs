using Cosparse.Numerics;
using Sdcb.SimdCodecs.Bmp;

namespace Cosparse.IO;

/// <summary>Windows and OS/2 bitmaps.</summary>
internal sealed class BmpFormat() : PictureFormat("BMP", ".bmp")
{
    /// <summary>Runs may end a row in two bytes, however long it is.</summary>
    private const int PixelsPerByte = 1 << 13;

    /// <summary>OS/2's first header, whose sizes have 16 bits.</summary>
    private const int CoreHeaderLength = 12;

    public override bool HoldsAlpha => true;

    public override bool Holds16Bits => false;

    /// <summary>Text may start with BM too, but has no header length at byte 14.</summary>
    public override bool Recognizes(ReadOnlySpan<byte> start) =>
        start.StartsWith("BM"u8) && start.Length >= 18 && start[14..18] is [>= 12, 0, 0, 0];

    protected override StoredArray Open(Stream stream)
    {
        byte[] file = PictureCodec.ReadAll(stream);
        StoredArray picture = PictureCodec.Open<BmpImageDecoder>(file, Name, PixelsPerByte);
        bool hasPalette = file[file[14] == CoreHeaderLength ? 24 : 28] <= 8;
        return picture with
        {
            Read = () => PictureCodec.WithoutOpaqueAlpha(picture.Read()) is var colours && hasPalette
                ? GreyIfPlain(colours)
                : colours,
        };
    }

    protected override void Encode(Stream stream, NdArray picture, ArrayMetadata metadata)
    {
        (int x, int y) = metadata.PixelsPerMetre ?? (0, 0);
        var options = new BmpEncodeOptions { PixelsPerMeterX = x, PixelsPerMeterY = y };
        stream.Write(PictureCodec.Encode<BmpImageEncoder>(picture, metadata, options));
    }

    /// <summary>BMP has no grey type: a grey picture is stored with a palette of greys.</summary>
    private static NdArray GreyIfPlain(NdArray picture)
    {
        if (picture is not NdArray<byte> { Shape.Sizes: [_, _, 3] } colours)
        {
            return picture;
        }

        var grey = new NdArray<byte>(new Shape(picture.Shape.Sizes[..2]));
        Span<byte> source = colours.Values, target = grey.Values;
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = source[3 * i];
            if (source[(3 * i) + 1] != target[i] || source[(3 * i) + 2] != target[i])
            {
                return picture;
            }
        }

        return grey;
    }
}
