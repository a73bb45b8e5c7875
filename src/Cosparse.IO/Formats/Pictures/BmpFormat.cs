using Cosparse.Numerics;
using Sdcb.SimdCodecs.Bmp;

namespace Cosparse.IO;

/// <summary>Windows and OS/2 bitmaps.</summary>
internal sealed class BmpFormat() : PictureFormat("BMP", ".bmp")
{
    /// <summary>Runs may end a row in two bytes, however long it is.</summary>
    private const int PixelsPerByte = 1 << 13;

    public override bool HoldsAlpha => true;

    public override bool Holds16Bits => false;

    /// <summary>Text may start with BM too, but has no header length at byte 14.</summary>
    public override bool Recognizes(ReadOnlySpan<byte> start) =>
        start.StartsWith("BM"u8) && start.Length >= 18 && start[14..18] is [>= 12, 0, 0, 0];

    protected override StoredArray Open(Stream stream)
    {
        StoredArray picture = PictureCodec.Open<BmpImageDecoder>(PictureCodec.ReadAll(stream), Name, PixelsPerByte);
        return picture with { Read = () => PictureCodec.WithoutOpaqueAlpha(picture.Read()) };
    }

    protected override void Encode(Stream stream, NdArray picture, ArrayMetadata metadata)
    {
        (int x, int y) = metadata.PixelsPerMetre ?? (0, 0);
        var options = new BmpEncodeOptions { PixelsPerMeterX = x, PixelsPerMeterY = y };
        stream.Write(PictureCodec.Encode<BmpImageEncoder>(picture, metadata, options));
    }
}
