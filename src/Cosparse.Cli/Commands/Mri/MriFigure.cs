using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>A slice's magnitude and phase, beside its k-space if that lies on a grid.</summary>
internal static class MriFigure
{
    private const double Decades = 5;

    public static Figure Of(NdArray? grid, string label, MriSlice slice)
    {
        List<Panel> panels = [];
        if (grid is not null)
        {
            panels.Add(new PicturePanel("K-space, logarithmic", label, Intensity.Decades(grid, -Decades), -Decades, 0));
        }

        NdArray<double> magnitudes = Intensity.Magnitudes(slice.Picture);
        double white = Intensity.Range(magnitudes.Values).Greatest;
        panels.Add(new PicturePanel("Magnitude", $"{slice.Solver}; white {white:g3}", magnitudes, 0, white));
        if (slice.Picture.IsComplex)
        {
            NdArray<double> phases = Intensity.Phases(slice.Picture);
            panels.Add(new PicturePanel("Phase", "black −π, white π", phases, -Math.PI, Math.PI));
        }

        return new(panels);
    }
}
