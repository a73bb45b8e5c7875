using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Blind deconvolution: finds the kernel of camera shake or defocus from the blurred picture alone.</summary>
public static class BlindBlur
{
    private const string Stage = "finding the blur";

    /// <summary>Estimates the one kernel that blurs the whole picture, and says if it is in doubt.</summary>
    /// <param name="picture">A picture as <see cref="Tasks.Restore"/> takes it.</param>
    /// <param name="options">What is known of the noise, the saturation and the missing pixels.</param>
    /// <param name="progress">Hears of each step.</param>
    /// <param name="cancellation">Ends the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The array is no picture, or no pixel is known.</exception>
    public static BlurEstimate Estimate(
        NdArray picture,
        RestoreOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var call = new RestoreCall((options ?? new()).Checked(), Progress: null, cancellation);
        var source = new Picture(picture, mask: null, call.Options.Missing);
        if (BlurVerdict.Beforehand(source) is { } early)
        {
            return early;
        }

        progress?.Report(new(Stage, 0, 0));
        Window window = BusiestWindow.In(source);
        var sample = BlurSample.Of(source, window, call);
        if (BlurVerdict.Beforehand(sample) is { } blank)
        {
            return blank;
        }

        progress?.Report(new(Stage, 1, 0.15));
        var choice = new KernelChoice(sample, cancellation);
        progress?.Report(new(Stage, 2, 0.85));
        IEnumerable<BlurSample> witnesses = window.Shape == source.Frame
            ? []
            : BusiestWindow.Witnesses(source).Select(other => BlurSample.Of(source, other, call));
        return BlurVerdict.Of(sample, choice, witnesses, cancellation);
    }

    /// <summary>Deblurs a picture with an estimate. A 1×1 kernel leaves its values as they are.</summary>
    internal static Restoration Restore(
        NdArray picture,
        BlurEstimate estimate,
        RestoreOptions options,
        IProgress<SolverProgress>? progress,
        CancellationToken cancellation)
    {
        if (estimate.PointSpread.Shape.Count == 1)
        {
            NdArray same = Samples.NeedsDouble(picture) ? picture.ConvertTo<double>() : picture.ConvertTo<float>();
            return new(same, picture.ElementType, new("none") { Notices = estimate.Notices });
        }

        options = options with { TrustsKernel = true, KernelError = estimate.Error };
        Restoration sharp = Tasks.Restore.Deblur(picture, estimate.PointSpread, options, progress, cancellation);
        return new(sharp.Picture, sharp.Depth, sharp.Summary with { Notices = [.. estimate.Notices, .. sharp.Notices] })
        {
            Noise = sharp.Noise,
            NoiseModel = sharp.NoiseModel,
            Parameters = sharp.Parameters,
        };
    }
}
