using Cosparse.Noise;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Decides what noise a task allows for, from what the options state and what the picture shows.</summary>
internal sealed class NoiseChoice(PictureTask task, RestoreCall call)
{
    // As shares of the contrast: the most that is put down to JPEG's blocks, the least that counts as noise, and the
    // least that is worth a doubt.
    private const double MostStep = 0.15, LeastNoise = 1e-3, LeastDoubt = 0.04;

    // Compression that adds less than this share to the noise is ignored.
    private const double LeastCompression = 0.03;

    // Noise below this share of a JPEG's steps has been rounded away, so what was found is their own error.
    private const double LostShare = 0.4;

    // A blurred picture has few coefficients for compression to spoil, and so this share of the usual error.
    private const double BlurredShare = 0.75;

    // Nobody expects more than white noise to be found in a smaller picture.
    private const int LeastWarnedPixels = 64 * 64;

    private RestoreOptions Options => call.Options;

    /// <summary>
    /// The share of the contrast up to which an estimate of the noise is taken for the scene's own grain; more if it
    /// is impure. Upscaling would amplify faint noise, while inpainting had better leave known pixels as they are.
    /// </summary>
    private double Grain => task switch
    {
        PictureTask.Inpaint => 0.1,
        PictureTask.Upscale => 0.025,
        _ => 0,
    };

    public PictureNoise For(Picture given, Camera? camera)
    {
        (Picture picture, int? outliers) = Options.Loss == Loss.Robust
            ? WildPixels.LeaveOut(given, camera, call)
            : (given, (int?)null);
        int known = picture.Statistics.Known;
        (picture, FoundNoise found) = Options.FindsHotPixels ?? (!Options.StatesLevel && outliers is null)
            ? HotPixels.LeaveOut(picture, call)
            : (picture, NoiseSearch.In(picture));
        double contrast = picture.Contrast();

        // A blurred texture looks like correlated noise, and a soft picture that is to be enlarged may too.
        NoiseProfile seen = (task == PictureTask.Denoise ? null : found.WhitePart?.Value) ?? found.Profile;
        var noise = new PictureNoise(picture, StatedNoise.Over(seen, Options, picture.Statistics))
        {
            Found = found,
            Outliers = outliers,
            HotPixels = known - picture.Statistics.Known,
        };
        List<Notice?> notices =
        [
            noise.HotPixels > 0
                ? new("hot-pixels", $"{noise.HotPixels} lone pixels were taken as dead or hot, and were filled in.")
                : null,
            RobustRun.NoticeOf(outliers ?? 0, given.Statistics.Known),
        ];
        if (Options.StatesLevel)
        {
            bool keepsPixels = Options.Noise == 0 && Options.StatedGain is null && task != PictureTask.Deblur;
            notices.Add(keepsPixels ? null : StatedNoise.Contradiction(noise.Profile, found, picture.Statistics.Unit));
        }
        else if (Math.Sqrt(seen.Variance * seen.Planes[0].Variance * picture.Planes) * found.Purity < Grain * contrast)
        {
            noise = noise with { Profile = NoiseProfile.White(0, picture.Planes, found.Profile.Brightness) };
        }

        noise = noise with { SensorLevel = noise.WhiteLevel(0) };
        (JpegNoise? jpeg, double step) = Options.IgnoresJpeg || (Options.StatesLevel && Options.Jpeg is null)
            ? (null, 0)
            : JpegNoise.Find(picture, Options.Jpeg ?? Options.StoredJpeg);
        step /= picture.Statistics.Unit;
        noise = jpeg is not null ? Compressed(noise, jpeg, contrast)
            : task == PictureTask.Deblur ? WithBlocks(noise, step, contrast)
            : noise;
        notices.Add(Options.StatesLevel || noise.Kind == NoiseKind.Jpeg ? null : DoubtOf(noise, contrast, step));
        return noise with { Notices = [.. notices.OfType<Notice>()] };
    }

    /// <summary>Blocks whose steps cannot be told stand out in a blurred picture, and would be amplified.</summary>
    private static PictureNoise WithBlocks(PictureNoise noise, double step, double contrast)
    {
        double least = Math.Min(step * Math.Sqrt(noise.Picture.Planes), MostStep * contrast);
        NoiseSpectrum[] edges =
            [.. noise.Profile.Planes.Select((_, plane) => NoiseSpectrum.White(least * least / (plane == 0 ? 1 : 3)))];
        return least > noise.WhiteLevel(0)
            ? noise with { Profile = noise.Profile.Compressed(edges) with { Compression = 0 } }
            : noise;
    }

    private PictureNoise Compressed(PictureNoise noise, JpegNoise jpeg, double contrast)
    {
        (int planes, double unit) = (noise.Picture.Planes, noise.Picture.Statistics.Unit);
        if (!Options.StatesLevel && unit * noise.SensorLevel < LostShare * jpeg.LowStep * Math.Sqrt(planes))
        {
            NoiseProfile even = noise.Profile with { Curve = NoiseCurve.Flat(noise.Profile.Variance) };
            noise = noise with { SensorLevel = 0, Profile = even };
        }

        NoiseProfile compressed =
            noise.Profile.Compressed(jpeg.Errors(planes, unit / (task == PictureTask.Deblur ? BlurredShare : 1)));
        bool isGrain = task == PictureTask.Inpaint && Options.Jpeg is null && noise.Kind == NoiseKind.None
            && Math.Sqrt(compressed.Variance * planes) < Grain * contrast;
        return noise with
        {
            Jpeg = jpeg,
            Profile = isGrain || compressed.Compression < LeastCompression ? noise.Profile : compressed,
        };
    }

    private Notice? DoubtOf(PictureNoise noise, double contrast, double step)
    {
        (FoundNoise found, double unit) = (noise.Found!, noise.Picture.Statistics.Unit);
        double level = Math.Sqrt(noise.Profile.Variance);
        double most = Math.Max(found.Doubt, Math.Sqrt(found.Profile.Variance));

        // Whole levels have a noise of 0.29 from their rounding alone.
        bool isRounded = noise.Picture.IsUnsigned && noise.Kind == NoiseKind.White;
        double least = Math.Max(LeastNoise * contrast, isRounded ? 0.4 / unit : 0);
        return task is not (PictureTask.Denoise or PictureTask.Deblur) ? null
            : most > Math.Max(LeastDoubt * contrast, 1.5 * level) ? Caveats.UncertainNoise(unit * level, unit * most)
            : task == PictureTask.Denoise && level < Math.Max(step / 2, least) ? Caveats.SmoothedNoise
            : found.IsAssumed && level > 0 && noise.Picture.Frame.Count >= LeastWarnedPixels ? Caveats.AssumedWhite
            : null;
    }
}
