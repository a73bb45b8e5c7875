using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>The rule by which a result becomes the whole, non-negative levels of a PNG, or of its like.</summary>
internal static class PictureLevels
{
    /// <summary>How far a recovered 8-bit picture may overshoot, and how bright it must be, to count as one.</summary>
    private const double Margin = 32;

    /// <summary>As <see cref="Of"/>, for values with no set range. Alpha has its own, up to 1 or 255.</summary>
    public static NdArray OfPicture(NdArray picture, Action<Notice> warn, string format)
    {
        if (picture.Shape.Sizes is not [_, _, 2 or 4])
        {
            return Of(picture, warn, format);
        }

        NdArray<double>[] channels = Pictures.Split(picture);
        double greatest = Intensity.Range(channels[^1].Values).Greatest;
        double opaque = greatest <= 1 ? 1 : Math.Max(greatest, byte.MaxValue);
        NdArray alpha = Intensity.Quantize(channels[^1], 0, opaque, byte.MaxValue);
        return Pictures.Join([.. Pictures.Split(Of(Pictures.Join(channels[..^1]), warn, format)), alpha])
            .ConvertTo<byte>();
    }

    /// <summary>The picture to write.</summary>
    /// <param name="result">The values.</param>
    /// <param name="warn">Is told of every change other than rounding.</param>
    /// <param name="format">The format's name, for the warnings.</param>
    private static NdArray<byte> Of(NdArray result, Action<Notice> warn, string format)
    {
        if (result.IsComplex)
        {
            warn(new("phase-dropped", $"The {format} holds the magnitudes of a complex result."));
        }

        NdArray<double> values = Intensity.Of(result);
        (double least, double greatest) = Intensity.Range(values.Values);
        double top = byte.MaxValue, black = 0, white = top;
        bool suits = least >= -Margin && greatest >= Margin && greatest <= top + Margin;
        if (!suits && (least, greatest) != (0, 0))
        {
            (black, white) = (least < 0 ? least : 0, greatest);
            warn(new(
                "values-rescaled",
                $"The {format} shows the values {black:g4} to {white:g4} as 0 to {top}. Use .npy to keep them."));
        }
        else if (least < -0.5 || greatest > top + 0.5)
        {
            warn(new(
                "values-clipped",
                $"The {format} clips the values {least:g4} to {greatest:g4} at 0 and {top}. Use .npy to keep them."));
        }

        return Intensity.Quantize(values, black, white, top).ConvertTo<byte>();
    }
}
