using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>Brings training pictures of every kind to one form.</summary>
internal static class TrainingPicture
{
    private const double White = 255;

    /// <summary>Passes an array that <see cref="Grey"/> takes, and refuses any other.</summary>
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
    public static NdArray<float> Grey(NdArray picture) => Mixed(picture, [0.299, 0.587, 0.114]);

    /// <summary>Its red, green and blue, each as <see cref="Grey"/> gives its luma.</summary>
    public static NdArray<float>[] Colour(NdArray picture) =>
        [Mixed(picture, [1, 0, 0]), Mixed(picture, [0, 1, 0]), Mixed(picture, [0, 0, 1])];

    private static NdArray<float> Mixed(NdArray picture, double[] shares)
    {
        ArgumentNullException.ThrowIfNull(picture);

        // Converting a large colour picture whole would take several times the memory of its luma.
        return Require(picture) switch
        {
            NdArray<byte> { IsComplex: false } levels => Mixed(levels, byte.MaxValue, shares),
            NdArray<ushort> { IsComplex: false } levels => Mixed(levels, ushort.MaxValue, shares),
            _ => Mixed(Intensity.Of(picture), shares),
        };
    }

    private static NdArray<float> Mixed(NdArray<double> picture, double[] shares)
    {
        (double least, double greatest) = Intensity.Range(picture.Values);
        return Mixed(picture, Math.Max(-least, greatest) is > 0 and double white ? white : 1, shares);
    }

    private static NdArray<float> Mixed<T>(NdArray<T> picture, double white, double[] shares)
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
                : (shares[0] * Level(pixel[0])) + (shares[1] * Level(pixel[1])) + (shares[2] * Level(pixel[2]));
            bool isHidden = channels % 2 == 0 && T.IsZero(pixel[^1]);
            target[i] = isHidden || !double.IsFinite(luma) ? float.NaN : (float)(luma / white * White);
        }

        return grey;

        static double Level(T value) => double.CreateTruncating(value);
    }
}
