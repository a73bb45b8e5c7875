using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>What a blurred picture says of the kernel that it is said to have been blurred with.</summary>
/// <param name="Camera">The camera, with its kernel turned if that fits better.</param>
/// <param name="Error">The level of noise that stands for the kernel's error in brightness, in working units.</param>
/// <param name="IsWrong">Whether the picture has clearly not been blurred with it.</param>
internal sealed record KernelCheck(Camera Camera, double Error = 0, bool IsWrong = false)
{
    private const int UsualSide = 256, MostSide = 512, Places = 3;

    // A right kernel stays below the first evidence, and a slightly wrong one below the second.
    private const double LeastEvidence = 0.006, WrongEvidence = 0.1, WrongError = 0.8;

    // Noise that is not white hides evidence. A camera also leaves some at edges, which looks like a small error. So an
    // error must then pass this share of the contrast, and one of the last size counts on weak evidence.
    private const double LeastVeiledLevel = 0.3, WeakEvidence = 0.012, GrossError = 8;

    // Clipping the first share of the pixels leaves the spectrum as it is, and past the second it shows nothing.
    private const double HarmlessClipping = 0.005, MostClipping = 0.05;

    // A prior that is told all of the error takes more detail away than the error adds.
    private const double ErrorShare = 0.5;

    // The two turns of a shake's kernel differ by 2 to 10% in total variation.
    private const double LeastGainOfTurning = 1.015;

    // A scene's power falls with at least the square of the frequency, unless it is all points, and then it is level.
    private const double SteepestSuspect = -1.9, FlattestSuspect = -0.7;

    public static Notice TooWide { get; } = new(
        "kernel-too-wide",
        "With this kernel the scene would have more fine detail than most have. If edges have halos, " +
        "give a narrower one.");

    public static Notice Wrong { get; } = new(
        "kernel-contradicts-data",
        "The picture holds detail that this kernel would have erased, " +
        "so the kernel is too wide or is not this picture's.");

    public bool MayBeTooWide { get; private init; }

    public static KernelCheck Of(PictureNoise noise, Camera camera, Highlights? highlights)
    {
        Picture picture = noise.Picture;
        int side = Math.Min(
            Math.Min(picture.Frame[0], picture.Frame[1]), Math.Clamp(6 * camera.KernelSide, UsualSide, MostSide)) & ~1;
        if (side < Math.Max(KernelFit.LeastSide, 3 * camera.KernelSide))
        {
            return new(camera);
        }

        float[]? unclipped = BusiestSquare(picture, side, highlights?.Saturated, HarmlessClipping);
        if ((unclipped ?? BusiestSquare(picture, side, highlights?.Saturated, MostClipping)) is not { } square)
        {
            return new(camera);
        }

        double brightness = picture.Statistics.ZeroBrightness + (square.Average() / Math.Sqrt(picture.Planes));
        var fit = new KernelFit(square, side, camera.Taps, NoiseSpectrum.Of(cell =>
            Math.Max(PowerOf(noise.Profile, cell), PowerOf(noise.Found?.Profile ?? noise.Profile, cell))));
        bool isWrong = fit is { Evidence: > WrongEvidence, RelativeError: > WrongError };
        isWrong = !fit.IsVeiled ? isWrong : fit.Level > LeastVeiledLevel * Deviation(square)
            && (isWrong || fit is { Evidence: > WeakEvidence, RelativeError: > GrossError });

        // Clipped lights fill the gaps in the spectrum as a wrong kernel would, so only a gross error counts.
        if (unclipped is null || highlights is { HasLights: true })
        {
            return new(camera, IsWrong: isWrong && fit.RelativeError > GrossError);
        }

        return isWrong ? new(camera, IsWrong: true) : new(
            !camera.IsSymmetric && fit.GainOfTurning() > LeastGainOfTurning ? camera.Turned() : camera,
            ErrorOf(fit))
        {
            MayBeTooWide = camera.IsSymmetric && IsTooFlat(fit.Slope),
        };

        double PowerOf(NoiseProfile profile, int cell) => profile.Planes[0].Powers[cell] * profile.Curve.At(brightness);
    }

    /// <summary>The level of noise that stands for the error that a fit shows.</summary>
    public static double ErrorOf(KernelFit fit) => fit.Evidence > LeastEvidence ? ErrorShare * fit.Level : 0;

    /// <summary>Whether a scene's spectrum would fall more slowly than most do.</summary>
    public static bool IsTooFlat(double slope) => slope is > SteepestSuspect and < FlattestSuspect;

    /// <summary>Whether much of a result of bytes is far above white, as after a wrong kernel that noise hid.</summary>
    public static bool Overshoots(Picture data, NdArray result)
    {
        const float Limit = 1.1f * byte.MaxValue, MostShare = 0.005f;
        int count = 0;
        foreach (float value in data.Values is NdArray<byte> ? result.ConvertTo<float>().Values : [])
        {
            count += value > Limit ? 1 : 0;
        }

        return count > MostShare * result.Shape.Count;
    }

    private static double Deviation(float[] values)
    {
        double mean = Vectors<float>.Sum(values) / values.Length;
        return Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
    }

    /// <summary>
    /// Of a few squares of the brightness with few pixels missing or saturated, the one with most detail.
    /// </summary>
    private static float[]? BusiestSquare(Picture picture, int side, bool[]? saturated, double mostClipped)
    {
        (int height, int width) = (picture.Frame[0], picture.Frame[1]);
        float[] plane = picture.ReadPlane(0);
        bool[]? missing = picture.Statistics.Missing;
        return (
            from place in Enumerable.Range(0, Places * Places)
            let window = new Window(
                (height - side) * (place / Places) / (Places - 1),
                (width - side) * (place % Places) / (Places - 1),
                new(side, side))
            let holes = missing is null ? new bool[side * side] : window.Cut(missing, width)
            let clipped = saturated is null ? 0 : window.Cut(saturated, width).AsSpan().Count(true)
            where holes.AsSpan().Count(true) + clipped <= mostClipped * holes.Length
            let square = new HoledPlane(window.Shape, window.Cut(plane, width), holes).Filled()
            let detail = Vectors<float>.Distance(square.AsSpan(side + 4), square.AsSpan(..^(side + 4)))
            where detail > 0
            orderby detail descending
            select square).FirstOrDefault();
    }
}
