using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>A fully sampled rectangle around the centre of k-space.</summary>
/// <param name="Values">Coils × height × width.</param>
/// <param name="Centre">Where the centre is in the rectangle.</param>
/// <param name="Frequency">The frequency of that place, which is zero unless k-space is stored off its middle.</param>
internal sealed record CalibrationRegion(
    NdArray<double> Values, (int Row, int Column) Centre, (int Row, int Column) Frequency)
{
    private const int MostReach = 14;

    /// <summary>
    /// The noise of the outer samples as a multiple of the region's, which averaging may have lowered.
    /// </summary>
    public double NoiseRatio { get; init; } = 1;

    public int Coils => Values.Shape[0];

    public int Height => Values.Shape[1];

    public int Width => Values.Shape[2];

    /// <summary>
    /// exp(2πi·k·p/size) for the pixels p from the middle, as rows, and some frequencies k, as columns.
    /// </summary>
    public static NdArray<double> Waves(int size, int firstFrequency, int count) =>
        ComplexMatrices.Create(size, count, (pixel, k) =>
            Complex.FromPolarCoordinates(1, Math.Tau * (firstFrequency + k) * (pixel - (size / 2)) / size));

    /// <summary>
    /// Each coil's image at low resolution and to no scale, as coils × height × width. The window is symmetric about
    /// the centre, so that it adds no phase, and smooth, so that it adds little ringing.
    /// </summary>
    public NdArray<float> Blurred(Shape image)
    {
        var blurred = new NdArray<float>(new(Coils, image[0], image[1]), isComplex: true);
        if (Height == 0)
        {
            return blurred;
        }

        NdArray<double> down = Windowed(image[0], Height, Centre.Row, Frequency.Row);
        NdArray<double> across = Windowed(image[1], Width, Centre.Column, Frequency.Column);
        across = ComplexMatrices.Create(Width, image[1], (k, pixel) => across.At((pixel * Width) + k));
        for (int coil = 0; coil < Coils; coil++)
        {
            NdArray<double> own = ComplexMatrices.Zeros(Height, Width);
            ComplexPlanes<double>.Of(Values.Values, coil, Height * Width).CopyTo(ComplexPlanes<double>.Of(own.Values));
            NdArray<double> picture = ComplexMatrices.Multiply(down, ComplexMatrices.Multiply(own, across));
            ComplexPlanes<float>.Of(picture.ConvertTo<float>().Values)
                .CopyTo(ComplexPlanes<float>.Of(blurred.Values, coil, image.Count));
        }

        return blurred;
    }

    private static NdArray<double> Windowed(int size, int length, int centre, int frequency)
    {
        int reach = 1 + Math.Min(Math.Min(centre, length - 1 - centre), MostReach);
        NdArray<double> waves = Waves(size, frequency - centre, length);
        return ComplexMatrices.Create(size, length, (pixel, k) => Math.Abs(k - centre) < reach
            ? waves.At((pixel * length) + k) * (1 + double.CosPi((double)(k - centre) / reach))
            : 0);
    }
}
