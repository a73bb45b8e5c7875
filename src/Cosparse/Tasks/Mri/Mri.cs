using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Magnetic resonance images from k-space. This is research software, and no medical device.</summary>
public static class Mri
{
    /// <summary>
    /// Reconstructs one slice, and estimates the coil maps and the noise level unless they are given.
    /// </summary>
    /// <param name="kspace">
    /// Coils × height × width, or height × width for one coil, with frequency zero at size / 2. Zero and NaN mark what
    /// was not sampled. With a <see cref="MriOptions.Trajectory"/>, it is coils × the trajectory's samples.
    /// </param>
    /// <param name="options">What is known of the scan, and any settings.</param>
    /// <param name="progress">Hears of each iteration.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">
    /// Shapes disagree, nothing was sampled, or several coils have neither maps nor a calibration region.
    /// </exception>
    public static MriSlice Reconstruct(
        NdArray kspace,
        MriOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(kspace);
        (kspace, options) = FieldOfView.Narrowed(kspace, options ?? new());
        if (options.MayBeEmpty && IsEmpty(kspace))
        {
            Shape size = options.Trajectory is null
                ? options.Size ?? new(CartesianAcquisition.GridOf(kspace).Sizes[1..])
                : Acquisition.Of(kspace, options).Image;
            var summary = new RunSummary("none")
            {
                Notices = [new("empty-slice", "Nothing was sampled, so the image is zero.")],
            };
            return new(new(size, isComplex: true), summary);
        }

        return new SliceReconstruction(kspace, options, progress, cancellation).Run();
    }

    /// <summary>The problem that one slice poses after calibration, for you to solve in any way.</summary>
    /// <inheritdoc cref="Reconstruct" path="/param[@name!='progress']|/exception"/>
    public static PosedTask Pose(NdArray kspace, MriOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(kspace);
        (kspace, options) = FieldOfView.Narrowed(kspace, options ?? new());
        return new SliceReconstruction(kspace, options, progress: null, cancellation).Pose();
    }

    /// <summary>
    /// Turns a Cartesian 3-D scan into slices for <see cref="Reconstruct"/>, one at each readout position.
    /// </summary>
    /// <param name="kspace">Coils × height × width × readout, where whole readouts are sampled or left out.</param>
    /// <exception cref="InvalidInputException">The array has another rank, or its readouts have gaps.</exception>
    public static IEnumerable<NdArray> SlicesOf(NdArray kspace)
    {
        ArgumentNullException.ThrowIfNull(kspace);
        if (kspace.Shape.Sizes is not [> 0 and int coils, > 0 and int height, > 0 and int width, > 0 and int length])
        {
            throw new InvalidInputException($"A 3-D scan must be coils×height×width×readout, not {kspace.Shape}.");
        }

        return Slices();

        IEnumerable<NdArray> Slices()
        {
            using var transform = new ReadoutTransform(new(coils, height, width), length, length);
            transform.Add(kspace, line => line);
            for (int position = 0; position < length; position++)
            {
                yield return transform.Slice(position);
            }
        }
    }

    private static bool IsEmpty(NdArray kspace) => kspace is NdArray<float> single
        ? !single.Values.ContainsAnyExcept(0)
        : !kspace.ConvertTo<double>().Values.ContainsAnyExcept(0);
}
