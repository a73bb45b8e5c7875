using System.Buffers;
using Cosparse.Numerics;
using Sdcb.SimdCodecs.Abstractions;
using Sdcb.SimdCodecs.Png;

namespace Cosparse.IO;

/// <summary>PNG pictures as height × width, or height × width × channels. Only this class knows the codec.</summary>
internal sealed class PngFormat : IArrayFormat
{
    private const int ColourTypeOffset = 25;
    private const int PaletteColourType = 3;

    public string Extension => ".png";

    /// <summary>The shape itself, after checking that it is a picture's.</summary>
    public static Shape RequirePicture(Shape shape) => shape.Sizes is [> 0, > 0] or [> 0, > 0, >= 1 and <= 4]
        ? shape
        : throw new InvalidInputException(
            $"PNG holds height × width with up to 4 channels, not an array of {shape}. Use .npy or .mat.");

    public bool Recognizes(ReadOnlySpan<byte> start) => start is [0x89, (byte)'P', (byte)'N', (byte)'G', ..];

    public IReadOnlyList<StoredArray> List(Stream stream) => [new(null, () => Read(stream))];

    public void Write(Stream stream, NdArray array)
    {
        Shape shape = RequirePicture(array.Shape);
        NdArray picture = array switch
        {
            NdArray<byte> { IsComplex: false } or NdArray<ushort> { IsComplex: false } => array,
            NdArray<bool> { IsComplex: false } => BlackAndWhite(array),
            _ => throw new InvalidInputException(
                "PNG holds real Byte, UInt16 or Boolean values. Convert the array to one of them, or use .npy."),
        };
        StoredType type = StoredType.Of(picture.ElementType);
        PixelFormat pixels = PixelFormat.ForChannels(
            shape.Rank == 3 ? shape[2] : 1, type.Size == 1 ? SampleFormat.UInt8 : SampleFormat.UInt16);
        var file = new ArrayBufferWriter<byte>();
        using IImageEncoderSession session = PngImageEncoder.Create(file, null);
        session.AddFrame(shape[1], shape[0], pixels).WriteRows(type.Bytes(picture, 0, shape.Count), shape[0], 0);
        session.Commit();
        stream.Write(file.WrittenSpan);
    }

    private static NdArray Read(Stream stream)
    {
        byte[] file = stream.Length <= Array.MaxLength
            ? new byte[stream.Length]
            : throw new InvalidDataException("The file is past the limit of 2 GB for a PNG.");
        stream.ReadExactly(file);
        if (!PngImageDecoder.TryReadInfo(file, out ImageInfo info))
        {
            throw new InvalidDataException("The PNG is truncated or its header is damaged.");
        }

        Shape shape = info.Channels == 1 ? new(info.Height, info.Width) : new(info.Height, info.Width, info.Channels);
        StoredType type = StoredType.Of(info.SampleFormat == SampleFormat.UInt8 ? typeof(byte) : typeof(ushort));
        int count = shape.Count;
        if ((long)count * type.Size > Shape.MaxCount)
        {
            throw new InvalidDataException($"A picture of {shape} is past the limit of 1 GB of samples.");
        }

        FileLimits.RequireBytes((long)info.Height * info.Width * info.BitDepth / 8, FileLimits.Inflated(file.Length));

        using IDecodedImage image = Decode(file);
        NdArray picture = type.Allocate(shape, isComplex: false);
        image.Pixels.CopyTo(type.Bytes(picture, 0, count));

        // The codec gives every palette an alpha channel, whether or not the file has one.
        return file[ColourTypeOffset] == PaletteColourType ? WithoutOpaqueAlpha((NdArray<byte>)picture) : picture;
    }

    private static IDecodedImage Decode(byte[] file)
    {
        try
        {
            return PngImageDecoder.Decode(file);
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException or IOException)
        {
            throw new InvalidDataException($"The PNG is truncated or damaged ({error.Message.TrimEnd('.')}).", error);
        }
    }

    private static NdArray<byte> WithoutOpaqueAlpha(NdArray<byte> picture)
    {
        var colours = new NdArray<byte>(new Shape(picture.Shape[0], picture.Shape[1], 3));
        Span<byte> source = picture.Values, target = colours.Values;
        for (int pixel = 0; 4 * pixel < source.Length; pixel++)
        {
            if (source[(4 * pixel) + 3] != byte.MaxValue)
            {
                return picture;
            }

            source.Slice(4 * pixel, 3).CopyTo(target[(3 * pixel)..]);
        }

        return colours;
    }

    private static NdArray<byte> BlackAndWhite(NdArray mask)
    {
        NdArray<byte> picture = mask.ConvertTo<byte>();
        picture.Values.Replace((byte)1, byte.MaxValue);
        return picture;
    }
}
