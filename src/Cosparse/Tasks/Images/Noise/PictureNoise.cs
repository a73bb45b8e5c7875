using Cosparse.Noise;

namespace Cosparse.Tasks;

/// <summary>The noise that a task is to allow for, in working units.</summary>
/// <param name="Picture">The picture, without the pixels that were left out.</param>
/// <param name="Profile">The noise, with the error of any compression.</param>
internal sealed record PictureNoise(Picture Picture, NoiseProfile Profile)
{
    // About two photons at the mean brightness.
    private const double MostSparsity = 0.42;

    // A picture's mean lies within this share of the way from its darkest parts to its brightest if its ground is dark.
    private const double DarkShare = 0.33;

    public JpegNoise? Jpeg { get; init; }

    /// <summary>The level of the noise before any compression.</summary>
    public double SensorLevel { get; init; }

    /// <summary>What the picture itself shows, whatever was stated.</summary>
    public FoundNoise? Found { get; init; }

    /// <summary>The dead and hot pixels that were left out.</summary>
    public int HotPixels { get; init; }

    /// <summary>The wild pixels that the robust loss left out, if it sought any.</summary>
    public int? Outliers { get; init; }

    /// <summary>The pixels that say only that the brightness is no less than theirs, if any do.</summary>
    public bool[]? Saturated { get; init; }

    /// <summary>Whether it is only the error that denoising has left, which is far from even.</summary>
    public bool IsLeftOver { get; init; }

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    public NoiseKind Kind => Profile.Variance == 0 ? NoiseKind.None
        : Profile.Compression > (SensorLevel == 0 ? 0 : 0.5) ? NoiseKind.Jpeg
        : Profile.Curve.Gain > 0 ? NoiseKind.Photon
        : !Profile.Planes.All(plane => plane.IsWhite) ? NoiseKind.Correlated
        : Profile.Curve.IsFlat ? NoiseKind.White
        : NoiseKind.Varying;

    public bool IsWhite => Kind is NoiseKind.None or NoiseKind.White;

    /// <summary>
    /// Whether the cascade for white noise suits it best after the stabiliser. That one has seen only sharp
    /// photographs, and does better on them. It does worse on single photons, and on a few bright things on a dark
    /// ground.
    /// </summary>
    public bool IsWhiteOnceStabilised =>
        IsWhite || (Profile.Planes[0].IsWhite && Profile.Sparsity < MostSparsity && !HasDarkGround);

    private bool HasDarkGround => Found?.Levels is [var darkest, .., var brightest]
        && Profile.Brightness < double.Lerp(darkest.Brightness, brightest.Brightness, DarkShare);

    /// <summary>
    /// The level that a prior for white noise is told of a plane. Correlated noise is strongest in coarse detail, and
    /// a prior that is told less than it has there keeps it.
    /// </summary>
    public double WhiteLevel(int plane)
    {
        NoiseSpectrum spectrum = Profile.Planes[plane];
        return Math.Sqrt(Profile.Variance * Math.Max((spectrum.Ring(1) + spectrum.Ring(2)) / 2, spectrum.Variance));
    }

    /// <summary>What the user is told.</summary>
    public NoiseModel ToModel(RestoreOptions options)
    {
        ImageStatistics statistics = Picture.Statistics;
        return new(Kind, Profile, statistics.Least, statistics.Unit)
        {
            Saturation = options.SaturationOf(statistics),
            HotPixels = HotPixels,
            JpegQuality = Jpeg?.Quantisation.Quality,
            Measured = Array.ConvertAll(Found?.Levels ?? [], bin =>
                (statistics.Least + (statistics.Unit * bin.Brightness), statistics.Unit * Math.Sqrt(bin.Variance))),
        };
    }
}
