using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Brings pictures of fewer than 8 bits to 0..255.</summary>
internal static class Levels
{
    public static void Stretch(Span<byte> samples, int white)
    {
        foreach (ref byte sample in samples)
        {
            sample = (byte)Math.Min(byte.MaxValue, ((sample * byte.MaxValue) + (white / 2)) / white);
        }
    }

    /// <summary>A mask as black and white; any other array as it is.</summary>
    public static NdArray OfTruths(NdArray array)
    {
        if (array is not NdArray<bool> { IsComplex: false })
        {
            return array;
        }

        NdArray<byte> picture = array.ConvertTo<byte>();
        picture.Values.Replace((byte)1, byte.MaxValue);
        return picture;
    }
}
