using System.Numerics;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>A picture's noise, as it was found in the picture or stated. All is in the picture's own units.</summary>
public sealed class NoiseModel
{
    /// <param name="kind">What most of it is.</param>
    /// <param name="profile">Its random part, on a scale that has 0 at the origin and 1 a unit above.</param>
    /// <param name="origin">The origin of that scale.</param>
    /// <param name="unit">Its unit.</param>
    internal NoiseModel(NoiseKind kind, NoiseProfile profile, double origin, double unit) =>
        (Kind, Profile, Origin, Unit) = (kind, profile, origin, unit);

    /// <summary>What most of it is.</summary>
    public NoiseKind Kind { get; }

    /// <summary>The standard deviation of a channel's pixel at the picture's mean brightness.</summary>
    public double Level => Unit * Math.Sqrt(Profile.Variance);

    /// <summary>For photon noise, g in the variance g·(value − offset) + read noise². Otherwise null.</summary>
    public double? Gain => Profile.Curve.Gain > 0 ? Unit * Profile.Curve.Gain : null;

    /// <summary>
    /// For photon noise, the read noise. One picture cannot tell it from the <see cref="Offset"/>, so at most one of
    /// the two is above zero.
    /// </summary>
    public double? ReadNoise => Gain is double gain ? Math.Sqrt(gain) * Math.Sqrt(Math.Max(-Silence, 0)) : null;

    /// <summary>For photon noise, the value that no light gives.</summary>
    public double? Offset => Gain is null ? null : Math.Max(Silence, 0);

    /// <summary>The value at which the picture is saturated, if many pixels are.</summary>
    public double? Saturation { get; internal init; }

    /// <summary>The dead and hot pixels that were left out.</summary>
    public int HotPixels { get; internal init; }

    /// <summary>The <see cref="JpegQuantization.Quality"/>, if the picture is known to have been compressed.</summary>
    public int? JpegQuality { get; internal init; }

    /// <summary>1 for grey. Colour has 3: brightness, red − blue, and magenta − green.</summary>
    public int Planes => Profile.Planes.Length;

    internal NoiseProfile Profile { get; }

    internal double Origin { get; }

    internal double Unit { get; }

    /// <summary>The levels that were measured in bins of brightness.</summary>
    internal (double Brightness, double Level)[] Measured { get; init; } = [];

    /// <summary>Where the line of photon noise reaches zero, without the rounding of the scale.</summary>
    private double Silence =>
        Origin + (Unit * (Profile.Curve.Brightness[^1] - (Profile.Curve.Variance[^1] / Profile.Curve.Gain))) is var zero
        && Math.Abs(zero) > 1e-9 * (Unit + Math.Abs(Origin)) ? zero : 0;

    /// <summary>The standard deviation of a channel's pixel whose true value is this.</summary>
    public double LevelAt(double value) => Unit * Math.Sqrt(Profile.Curve.At((value - Origin) / Unit));

    /// <summary>The correlation of a pixel's noise with that of the pixel so far down and across, in a plane.</summary>
    /// <exception cref="InvalidInputException">There is no such plane.</exception>
    public double Correlation(int down, int across, int plane = 0) => SpectrumOf(plane).Correlation(down, across);

    /// <summary>
    /// A plane's amplitude spectrum at the mean brightness: the level of white noise that is as strong at a frequency,
    /// in cycles per pixel.
    /// </summary>
    /// <exception cref="InvalidInputException">There is no such plane.</exception>
    public double Amplitude(double down, double across, int plane = 0) =>
        Level * Math.Sqrt(SpectrumOf(plane).At(down, across));

    /// <summary>
    /// The Gaussian data term that weighs each pixel and each frequency of a grey picture by this noise. Give the
    /// problem the <see cref="Level"/> as its noise.
    /// </summary>
    /// <param name="picture">The measurements, as height × width. They say how bright each pixel is.</param>
    /// <exception cref="InvalidInputException">They are not real, or the model or they are not grey.</exception>
    public DataTerm<T> ToDataTerm<T>(NdArray picture)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(picture);
        if (Planes > 1 || picture.IsComplex || picture.Shape.Sizes is not [> 0, > 0])
        {
            throw new InvalidInputException("A data term is made for a real grey picture, from the noise of one.");
        }

        double[] values = picture.ConvertTo<double>().Values.ToArray();
        float[] brightness =
            Array.ConvertAll(values, v => (float)(double.IsFinite(v) ? (v - Origin) / Unit : Profile.Brightness));
        return NoiseWeights.TermOf<T>(
            picture.Shape, NoiseWeights.Of(Profile, picture.Shape, brightness), Profile.Planes[0]);
    }

    private NoiseSpectrum SpectrumOf(int plane) => Profile.Planes[Setting.Within(0, Planes - 1, plane, "plane")];
}
