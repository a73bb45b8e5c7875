using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>Brings training pictures of every kind to one form.</summary>
internal static class GreyPicture
{
    private const double White = 255;

    /// <summary>Passes an array that <see cref="Of"/> takes, and refuses any other.</summary>
    public static NdArray Require(NdArray picture) =>
        picture is not SparseArray && picture.Shape.Sizes is [_, _] or [_, _, >= 1 and <= 4]
            ? picture
            : throw new InvalidInputException(
                "A picture is a dense array of height × width, with up to 4 channels, and this is " +
                $"{(picture is SparseArray ? "sparse" : picture.Shape)}.");

    /// <summary>
    /// A picture's luma as height × width, with white at 255. White is the top level of 8 or 16 bits, and otherwise
    /// the largest magnitude. Pixels that are wholly transparent or not finite become NaN.
    /// </summary>
    /// <exception cref="InvalidInputException">The array is not a picture.</exception>
    public static NdArray<float> Of(NdArray picture)
    {
        ArgumentNullException.ThrowIfNull(picture);

        // Converting a large colour picture whole would take several times the memory of its luma.
        return Require(picture) switch
        {
            NdArray<byte> { IsComplex: false } levels => Luma(levels, byte.MaxValue),
            NdArray<ushort> { IsComplex: false } levels => Luma(levels, ushort.MaxValue),
            _ => Luma(Intensity.Of(picture)),
        };
    }

    private static NdArray<float> Luma(NdArray<double> picture)
    {
        (double least, double greatest) = Intensity.Range(picture.Values);
        return Luma(picture, Math.Max(-least, greatest) is > 0 and double white ? white : 1);
    }

    private static NdArray<float> Luma<T>(NdArray<T> picture, double white)
        where T : unmanaged, INumber<T>
    {
        int channels = picture.Shape.Rank == 3 ? picture.Shape[2] : 1;
        var grey = new NdArray<float>(new Shape(picture.Shape.Sizes[..2]));
        ReadOnlySpan<T> source = picture.Values;
        Span<float> target = grey.Values;
        for (int i = 0; i < target.Length; i++)
        {
            ReadOnlySpan<T> pixel = source.Slice(i * channels, channels);
            double luma = channels < 3
                ? Level(pixel[0])
                : (0.299 * Level(pixel[0])) + (0.587 * Level(pixel[1])) + (0.114 * Level(pixel[2]));
            bool isHidden = channels % 2 == 0 && T.IsZero(pixel[^1]);
            target[i] = isHidden || !double.IsFinite(luma) ? float.NaN : (float)(luma / white * White);
        }

        return grey;

        static double Level(T value) => double.CreateTruncating(value);
    }
}
