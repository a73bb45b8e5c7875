namespace Cosparse.Noise;

/// <summary>The random part of a picture's noise: how strong it is at each brightness, and at each frequency.</summary>
/// <param name="Curve">The variance of a channel's pixels, as a mean over the channels.</param>
/// <param name="Planes">The spectrum of grey, or of each opponent plane, for a variance of 1 on the curve.</param>
/// <param name="Brightness">The picture's mean.</param>
internal sealed record NoiseProfile(NoiseCurve Curve, NoiseSpectrum[] Planes, double Brightness)
{
    /// <summary>The share of the noise's strength that is the error of compression.</summary>
    public double Compression { get; init; }

    /// <summary>The variance at the picture's mean.</summary>
    public double Variance => Curve.At(Brightness);

    /// <summary>The mean <see cref="NoiseSpectrum.Strength"/> of the planes.</summary>
    public double Strength => Planes.Average(plane => plane.Strength);

    /// <summary>From 0 for Gaussian noise to 1 for photons that arrive one by one.</summary>
    public double Sparsity => Curve.Gain > 0 ? Curve.Gain / (Curve.Gain + Math.Sqrt(Variance)) : 0;

    public static NoiseProfile White(double level, int planes, double brightness = 0) =>
        new(NoiseCurve.Flat(level * level), [.. Enumerable.Repeat(NoiseSpectrum.White(1), planes)], brightness);

    /// <summary>The profile with these spectra at the mean brightness, and a curve of this shape.</summary>
    public static NoiseProfile Of(NoiseSpectrum[] spectra, NoiseCurve shape, double brightness)
    {
        double variance = spectra.Average(plane => plane.Variance), given = shape.At(brightness);
        return variance > 0
            ? new(
                given > 0 ? shape.Scaled(variance / given) : NoiseCurve.Flat(variance),
                Array.ConvertAll(spectra, plane => plane.Scaled(1 / variance)),
                brightness)
            : White(0, spectra.Length, brightness);
    }

    /// <summary>The same after compression, whose error takes the noise's place wherever it is the greater.</summary>
    public NoiseProfile Compressed(NoiseSpectrum[] errors)
    {
        double variance = Variance;
        NoiseSpectrum[] both =
        [
            .. Planes.Select((plane, index) =>
                NoiseSpectrum.Of(cell => Math.Max(variance * plane.Powers[cell], errors[index].Powers[cell]))),
        ];
        double share = Math.Clamp(1 - (variance * Strength / both.Average(plane => plane.Strength)), 0, 1);
        return Of(both, Curve.Scaled(1 - share, share * variance), Brightness) with { Compression = share };
    }

    /// <summary>The transform after which the noise has a <see cref="Strength"/> of 1.</summary>
    public Stabiliser Stabiliser() => new(Curve, 1 / Math.Sqrt(Strength), Brightness);
}
