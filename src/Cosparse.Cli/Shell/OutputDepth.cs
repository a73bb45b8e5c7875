using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>Brings a result to the type in which a format stores it.</summary>
internal static class OutputDepth
{
    /// <summary>The array to write: in levels, in its input's type, or as it is, by the format.</summary>
    /// <param name="path">The output.</param>
    /// <param name="result">The values, not rounded.</param>
    /// <param name="depth">The type of the picture that they restore; null if they have their own units.</param>
    /// <param name="warn">Is told of every change other than rounding, and clipping to the input's own range.</param>
    public static NdArray Fit(string path, NdArray result, Type? depth, Action<Notice> warn) =>
        ArrayFormats.ByExtension(path) switch
        {
            PictureFormat format => InLevels(format, result, depth, warn),
            TiffFormat or NiftiFormat or NpzFormat or MatFormat or Hdf5Format when depth is not null =>
                Samples.InDepth(result, depth),
            _ => result,
        };

    public static bool IsForPictures(string path) =>
        ArrayFormats.ByExtension(path) is PictureFormat or TiffFormat or NiftiFormat;

    private static NdArray InLevels(PictureFormat format, NdArray result, Type? depth, Action<Notice> warn)
    {
        if (result.Shape.Sizes is [_, _, 2 or 4] && !format.HoldsAlpha)
        {
            warn(new(
                "alpha-dropped",
                $"{format.Name} holds no alpha channel, so it was left out. Use .png or .tif to keep it."));
            result = Box.Whole(result.Shape).With(2, 0, result.Shape[2] - 1).CutFrom(Axes.Dense(result));
        }

        return !result.IsComplex && (depth == typeof(byte) || (depth == typeof(ushort) && format.Holds16Bits))
            ? Samples.InDepth(result, depth)
            : PictureLevels.OfPicture(result, warn, format.Name);
    }
}
