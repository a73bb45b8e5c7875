using Cosparse.Noise;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// The stages of deblurring and upscaling. Noise that is not white is removed first, by a cascade that knows it. Then
/// saturated lights are set aside and the kernel is tested, and only what is left is sharpened.
/// </summary>
internal sealed class Deblurrer(PictureTask task, RestoreCall call)
{
    // After denoising, sharpening is told these shares of the noise's level for the error that is left.
    private const double WhiteShare = 0.25, CorrelatedShare = 0.4;

    private RestoreOptions Options => call.Options;

    public Restored Run(PictureNoise noise, Camera camera)
    {
        PictureNoise measured = noise;
        bool isUsual = !Options.HasOwnParts && Options.Weight is null;
        RestoreCall first =
            call with { Options = Options with { MayOverwrite = false, Bounds = null, MaxIterations = null } };
        Restored? denoised = isUsual && !noise.IsWhite ? Restored.Cleaned(noise, first) : null;
        noise = denoised is null ? noise : Left(noise, denoised);
        double? white = Options.Loss == Loss.Clipped ? null : Options.SaturationOf(measured.Picture.Statistics);
        Highlights? highlights = task == PictureTask.Deblur && white is not null
            ? new(noise, measured.Picture, white.Value, camera, call.Cancellation)
            : null;

        bool isChecked = task == PictureTask.Deblur && !Options.TrustsKernel;
        KernelCheck check = isChecked ? KernelCheck.Of(measured, camera, highlights) : new(camera);
        if (check.IsWrong && isUsual)
        {
            return OnlyDenoised(measured, camera);
        }

        double error = Options.KernelError / noise.Picture.Statistics.Unit;
        noise = WithError(highlights?.Rest ?? noise, Math.Max(error, Options.StatesLevel ? 0 : check.Error));
        Restored sharp = Restored.Sharpened(task, noise, check.Camera, call);
        if (isChecked && isUsual && measured.Kind == NoiseKind.Correlated
            && KernelCheck.Overshoots(measured.Picture, sharp.Values))
        {
            return OnlyDenoised(measured, camera);
        }

        highlights?.AddTo(sharp.Values, Options.Bounds);
        Notice[] doubts = check.IsWrong ? [KernelCheck.Wrong] : check.MayBeTooWide ? [KernelCheck.TooWide] : [];
        return sharp.After([.. check.Camera.Notices, .. doubts]);
    }

    private Restored OnlyDenoised(PictureNoise noise, Camera camera)
    {
        Restored left = Restored.Cleaned(noise, call);
        Notice wrong = KernelCheck.Wrong with { Text = $"{KernelCheck.Wrong.Text} The picture was only denoised." };
        return (left with { Summary = left.Summary with { Converged = false } }).After([.. camera.Notices, wrong]);
    }

    private static PictureNoise Left(PictureNoise noise, Restored denoised)
    {
        double share = noise.Profile.Planes[0].IsWhite || noise.Kind == NoiseKind.Jpeg ? WhiteShare : CorrelatedShare;
        NoiseSpectrum[] left =
        [
            .. noise.Profile.Planes.Select(
                (_, plane) => NoiseSpectrum.White(Math.Pow(share * noise.WhiteLevel(plane), 2))),
        ];
        return new(
            noise.Picture.WithValues(denoised.Values, noise.Picture.Hidden),
            NoiseProfile.Of(left, NoiseCurve.Flat(1), noise.Profile.Brightness))
        {
            IsLeftOver = true,
        };
    }

    /// <summary>The noise with that of the kernel's error, which colour differences have less of.</summary>
    private static PictureNoise WithError(PictureNoise noise, double error)
    {
        (NoiseProfile profile, double variance) = (noise.Profile, noise.Profile.Variance);
        NoiseSpectrum[] both = [.. profile.Planes.Select((plane, index) =>
            NoiseSpectrum.Of(cell => (variance * plane.Powers[cell]) + (error * error / (index == 0 ? 1 : 9))))];
        return error == 0
            ? noise
            : noise with
            {
                Profile = NoiseProfile.Of(both, profile.Curve.Scaled(1, error * error), profile.Brightness),
            };
    }
}
