using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// A change of unknowns x = f·x′, pixel by pixel, that suits the priors. It gives each set of maps length 1, so that
/// the noise is even and one step size serves. And it takes out the image's phase at low resolution, which leaves
/// x′ nearly real: a prior on its two parts then all but removes the imaginary one, and so fills a partial Fourier
/// scan.
/// </summary>
internal sealed class Demodulation
{
    private readonly float[] _factors;

    /// <param name="maps">Sets × coils × height × width.</param>
    /// <param name="blurred">The coils' images at low resolution; zero if they are not known.</param>
    public Demodulation(NdArray<float> maps, NdArray<float> blurred)
    {
        (int sets, int coils, int pixels) = (maps.Shape[0], maps.Shape[1], maps.Shape[2] * maps.Shape[3]);
        _factors = new float[2 * sets * pixels];
        Maps = new(maps.Shape, isComplex: true);
        for (int set = 0; set < sets; set++)
        {
            var factor = ComplexPlanes<float>.Of(_factors, set, pixels);
            var lengths = ComplexPlanes<float>.Of(new float[2 * pixels]);
            for (int coil = 0; coil < coils; coil++)
            {
                var map = ComplexPlanes<float>.Of(maps.Values, (set * coils) + coil, pixels);
                factor.AddProduct(map, ComplexPlanes<float>.Of(blurred.Values, coil, pixels), conjugate: true);
                lengths.AddProduct(map, map, conjugate: true);
            }

            Normalise(factor, lengths.Real);
            for (int map = set * coils; map < (set + 1) * coils; map++)
            {
                ComplexPlanes<float>.Of(Maps.Values, map, pixels)
                    .AddProduct(ComplexPlanes<float>.Of(maps.Values, map, pixels), factor);
            }
        }
    }

    /// <summary>The maps that act on x′.</summary>
    public NdArray<float> Maps { get; }

    /// <summary>x, from x′.</summary>
    public float[] Undo(ReadOnlySpan<float> demodulated)
    {
        float[] x = new float[demodulated.Length];
        ComplexPlanes<float>.Of(x).AddProduct(ComplexPlanes<float>.Of(_factors), ComplexPlanes<float>.Of(demodulated));
        return x;
    }

    private static void Normalise(ComplexPlanes<float> image, ReadOnlySpan<float> squaredLengths)
    {
        // Where a map has all but vanished, dividing by it would turn noise into the brightest part of the image.
        double least = 1e-8 * Vectors<float>.MaxAbs(squaredLengths);
        Span<float> reals = image.Real, imaginaries = image.Imaginary;
        for (int i = 0; i < reals.Length; i++)
        {
            (double real, double imaginary) =
                reals[i] == 0 && imaginaries[i] == 0 ? (1, 0) : (reals[i], imaginaries[i]);
            double scale = squaredLengths[i] > least
                ? 1 / Math.Sqrt(squaredLengths[i] * ((real * real) + (imaginary * imaginary)))
                : 0;
            (reals[i], imaginaries[i]) = ((float)(scale * real), (float)(scale * imaginary));
        }
    }
}
