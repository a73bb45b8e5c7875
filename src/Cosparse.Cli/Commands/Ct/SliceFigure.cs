using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>A sinogram beside its slice.</summary>
internal static class SliceFigure
{
    public static Figure Of(NdArray sinogram, string label, CtSlice slice)
    {
        NdArray<double> square = Squared(sinogram.ConvertTo<double>());
        (double least, double greatest) = Intensity.Range(square.Values);
        (double black, double white) = Intensity.Range(slice.Picture.ConvertTo<double>().Values);
        string caption = $"{slice.Solver}; centre {slice.Center:0.##}; black {black:g3}, white {white:g3}";
        return new(
        [
            new PicturePanel("Sinogram", $"{label}; {sinogram.Shape[0]} views", square, least, greatest),
            new PicturePanel("Slice", caption, slice.Picture, black, white),
        ]);
    }

    /// <summary>Repeats or skips views, so that the sinogram is as high as it is wide.</summary>
    private static NdArray<double> Squared(NdArray<double> sinogram)
    {
        (int views, int bins) = (sinogram.Shape[0], sinogram.Shape[1]);
        var square = new NdArray<double>(new Shape(bins, bins));
        for (int row = 0; row < bins; row++)
        {
            sinogram.Values.Slice(row * views / bins * bins, bins).CopyTo(square.Values[(row * bins)..]);
        }

        return square;
    }
}
