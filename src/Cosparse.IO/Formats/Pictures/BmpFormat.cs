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

    /// <summary>Where the highest byte of the alpha mask is, in the headers that have one.</summary>
    private const int AlphaMaskTop = 69;

    private const int Jpeg = 4;

    public override bool HoldsAlpha => true;

    public override bool Holds16Bits => false;

    /// <summary>Text may start with BM too, but has no header length at byte 14.</summary>
    public override bool Recognizes(ReadOnlySpan<byte> start) =>
        start.StartsWith("BM"u8) && start.Length >= 18 && start[14..18] is [>= 12, 0, 0, 0];

    public override bool DropsResolution(ArrayMetadata metadata) =>
        metadata is { PixelsPerInch: not null, PixelsPerMetre: null };

    protected override StoredArray Open(Stream stream)
    {
        byte[] file = PictureCodec.ReadAll(stream);
        int depth = file.ElementAtOrDefault(file[14] == CoreHeaderLength ? 24 : 28);
        int compression = file[14] > 16 ? file.ElementAtOrDefault(30) : 0;
        if (depth == 64 || (depth, compression) is (0, Jpeg))
        {
            throw new InvalidDataException(
                $"A BMP {(depth == 64 ? "of 64 bits" : "that holds a JPEG")} is not read. Save it as PNG or TIFF.");
        }

        StoredArray picture = PictureCodec.Open<BmpImageDecoder>(file, Name, PixelsPerByte);

        // The fourth byte of a plain pixel is unused unless a mask says otherwise, but the codec takes it for alpha.
        bool isMasked = file[14] is 56 or >= 108 && file.ElementAtOrDefault(AlphaMaskTop) != 0;
        bool hasSpareByte = (depth, compression) is (32, 0) && !isMasked;
        List<Notice> notes = [];
        return picture with { Read = Read, Notes = notes };

        NdArray Read()
        {
            NdArray colours = PictureCodec.WithoutOpaqueAlpha(picture.Read());
            if (hasSpareByte && colours.Shape.Sizes is [_, _, 4])
            {
                notes.Clear();
                notes.Add(new(
                    "alpha-dropped",
                    "The BMP's pixels have a fourth byte that is not marked as alpha. It was left out."));
                return Box.Whole(colours.Shape).With(2, 0, 3).CutFrom(colours);
            }

            return depth <= 8 ? GreyIfPlain(colours) : colours;
        }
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
