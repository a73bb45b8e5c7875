using Cosparse.Noise;

namespace Cosparse.Tasks;

/// <summary>
/// Finds the random part of a picture's noise, on a scale that runs from its least value to its greatest.
/// </summary>
internal sealed class NoiseSearch
{
    // Up to this share of missing pixels, a membrane in their place leaves the spectrum nearly as it was.
    private const double MostFilled = 0.16;

    // Correlated noise that is nowhere this much of the quietest detail may as well be the scene's own grain.
    private const double LeastPurity = 0.25;

    // The rest of a picture must be this much noise before its quietest parts are taken for an overlay.
    private const double LeastRestPurity = 0.6;

    // Past this likely error in the logarithm of its power, an estimate is doubtful.
    private const double MostDoubt = 0.5;

    // A smaller picture may have no quiet part at all, so a doubtful estimate of it is not used.
    private const int LeastTrustedPixels = 96 * 96;

    // Noise that keeps this share of its power up to the highest frequencies, and whose variance stays within that
    // factor, looks like white noise on grass or sand. It counts only if the gauge's doubt is below the last.
    private const double MildFall = 0.2, MostMildRange = 6, MostMildDoubt = 0.11;

    // Noise whose power falls to this share by a quarter of a cycle per pixel looks just like a blurred texture.
    private const double SmoothFall = 0.08;

    // From this share of the brightness's coarse detail on, colour differences show channels that are not related.
    private const double LeastChromaShare = 0.6;

    private readonly Picture _picture;
    private readonly NoiseBlocks _blocks;

    private NoiseSearch(Picture picture)
    {
        _picture = picture;
        BlockPowers[] planes = PowersOf(picture, fills: false);
        bool[]? missing = picture.Statistics.Missing;
        if (missing is not null && picture.Statistics.Known >= (1 - MostFilled) * missing.Length
            && planes[0].Places.Length < planes[0].Sampled / 2)
        {
            planes = PowersOf(picture, fills: true);
        }

        _blocks = new(planes, picture.Statistics.ZeroBrightness, floor: 0);
    }

    public static FoundNoise In(Picture picture) => new NoiseSearch(picture).Find();

    private static BlockPowers[] PowersOf(Picture picture, bool fills) =>
    [
        .. Enumerable.Range(0, picture.Planes).Select(plane => new BlockPowers(fills
            ? PlaneRows.Of(
                picture.Frame,
                new HoledPlane(picture.Frame, picture.ReadPlane(plane), picture.Statistics.Missing!).Filled())
            : picture.RowsOf(plane, picture.Statistics.Missing))),
    ];

    private FoundNoise Find()
    {
        ImageStatistics statistics = _picture.Statistics;
        if (_blocks.Usable.Length < NoiseBlocks.LeastCount || _blocks.IsDrawing)
        {
            return White(statistics.Missing) with
            {
                IsAssumed = !_blocks.IsDrawing || _blocks.Brightness.Length < NoiseBlocks.LeastCount,
            };
        }

        var estimator = new ProfileEstimator(_blocks, statistics.Range, NoiseGauge.Bundled);
        ProfileEstimate found = estimator.Estimate(_blocks.Usable);
        if (Overlays.Find(_blocks) is { } split
            && estimator.Estimate(split.Rest) is { Doubt: < MostDoubt / 2, Purity: > LeastRestPurity } rest
            && rest.Profile.Curve.At(split.Brightness) > Overlays.LeastRatio * split.Variance
            && (rest.Profile.Curve.Gain == 0 || found.Profile.Curve.Gain == 0))
        {
            found = rest;
        }

        bool isPlain = found is { IsWhite: true, Profile.Curve.IsFlat: true };
        bool mayBeTexture = !isPlain && MayBeWhiteOnTexture(found);
        bool isDoubtful = mayBeTexture || (!found.IsWhite && found.Doubt > MostDoubt);
        bool isFaint = mayBeTexture || (!found.IsWhite && found.BestPurity < LeastPurity)
            || (isDoubtful && _picture.Frame.Count < LeastTrustedPixels);
        bool[]? ignored = isPlain && Overlays.FarBelow(_blocks, found.Profile) is [_, ..] quiet
            ? Covering(quiet)
            : statistics.Missing;
        FoundNoise noise = isPlain || isFaint ? White(ignored) : new(found.Profile, Math.Min(found.Purity, 1))
        {
            HasUnrelatedChannels = _picture.Planes == 3 && HasUnrelatedChannels(found.Profile),
        };
        return noise with
        {
            WhitePart = IsSmooth(found.Profile.Planes[0]) && !isFaint
                ? new(() => White(ignored).Profile)
                : null,
            Levels = isFaint ? [] : found.Levels,
            Doubt = isDoubtful ? Math.Sqrt(found.Profile.Variance * Math.Exp(found.Doubt)) : 0,
        };
    }

    /// <summary>Taking texture for noise costs several times what leaving some noise in does.</summary>
    private static bool MayBeWhiteOnTexture(ProfileEstimate found) =>
        found.Doubt > MostMildDoubt && found.Range < MostMildRange
        && found.Profile.Planes.All(plane => plane.Ring(5) > MildFall * plane.Ring(1));

    private static bool IsSmooth(NoiseSpectrum spectrum) => spectrum.Ring(3) < SmoothFall * spectrum.Ring(1);

    /// <summary>White noise shows best in small blocks, and in high frequencies alone.</summary>
    private FoundNoise White(bool[]? ignored)
    {
        NoiseEstimate[] planes = NoiseLevel.OfPlanes(_picture, ignored);
        NoiseSpectrum[] spectra = Array.ConvertAll(planes, plane => NoiseSpectrum.White(plane.Level * plane.Level));
        return new(NoiseProfile.Of(spectra, NoiseCurve.Flat(1), _picture.Statistics.ZeroBrightness), planes[0].Purity);
    }

    /// <summary>The missing pixels, and those of some blocks with half a block around each.</summary>
    private bool[] Covering(int[] blocks)
    {
        const int Side = BlockPowers.Side;
        (int height, int width) = (_picture.Frame[0], _picture.Frame[1]);
        bool[] covered = _picture.Statistics.Missing is { } missing ? [.. missing] : new bool[height * width];
        int reach = Math.Max(_blocks.Planes[0].Step, Side / 2);
        foreach (BlockPowers.Place place in blocks.Select(block => _blocks.Planes[0].Places[block]))
        {
            (int left, int right) = (Math.Max(place.Left - reach, 0), Math.Min(place.Left + Side + reach, width));
            for (int row = Math.Max(place.Top - reach, 0); row < Math.Min(place.Top + Side + reach, height); row++)
            {
                Array.Fill(covered, true, (row * width) + left, right - left);
            }
        }

        return covered;
    }

    /// <summary>
    /// Whether the channels are pictures of their own, as a microscope's stains are, with independent noise.
    /// </summary>
    private bool HasUnrelatedChannels(NoiseProfile noise)
    {
        double Detail(int plane) => _blocks.Usable.Average(block => _blocks.Planes[plane].Ring(block, 0))
            - (noise.Variance * noise.Planes[plane].Ring(0));
        double Fine(int plane) => noise.Planes[plane].Ring(4);
        return Detail(1) + Detail(2) > 2 * LeastChromaShare * Detail(0) && Fine(1) + Fine(2) > Fine(0);
    }
}
