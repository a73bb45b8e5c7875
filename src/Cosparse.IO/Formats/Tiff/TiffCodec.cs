using Cosparse.Numerics;
using Sdcb.SimdCodecs.Abstractions;
using Sdcb.SimdCodecs.Tiff;

namespace Cosparse.IO;

/// <summary>
/// The library's decoder, for pages of fax, JPEG, YCbCr and CMYK. It needs the whole file in memory and has no 64-bit
/// or odd depths, which is why plain samples do not go through it.
/// </summary>
internal sealed class TiffCodec(Stream stream)
{
    private readonly byte[] _file = PictureCodec.ReadAll(stream);

    public NdArray Read(int page)
    {
        if (TiffImageDecoder.TryOpenFrames(_file, out IImageFrameReader? pages))
        {
            using (pages)
            {
                if (page < pages.FrameCount && pages.TryDecodeFrame(page, out IDecodedImage? image))
                {
                    return PictureCodec.ToArray(image);
                }
            }
        }

        throw new InvalidDataException($"Page {page + 1} of the TIFF is damaged or of a kind that is not supported.");
    }
}
