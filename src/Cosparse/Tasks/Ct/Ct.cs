using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Computed tomography, a slice at a time. It is for research, and is no medical device.</summary>
public static class Ct
{
    /// <summary>
    /// Recovers a slice from its line integrals, oriented and scaled as by scikit-image's <c>iradon</c>. For a volume,
    /// see <see cref="CtVolume"/>.
    /// </summary>
    /// <param name="sinogram">Views × bins, in any units. NaN or infinity marks a missing ray.</param>
    /// <param name="options">The geometry, and any settings that are not to be chosen from the data.</param>
    /// <param name="progress">Is told of each iteration.</param>
    /// <param name="cancellation">Is checked at each iteration.</param>
    /// <exception cref="InvalidInputException">The array is no sinogram, or the options do not suit it.</exception>
    public static CtSlice Reconstruct(
        NdArray sinogram,
        CtOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default) =>
        new CtRun(options ?? new(), progress, cancellation).Reconstruct(sinogram);

    /// <summary>The problem that a sinogram poses once its centre is found, for you to solve in any way.</summary>
    /// <inheritdoc cref="Reconstruct" path="/param[@name!='progress']|/exception"/>
    public static PosedTask Pose(
        NdArray sinogram, CtOptions? options = null, CancellationToken cancellation = default) =>
        new CtRun(options ?? new(), progress: null, cancellation).Pose(sinogram);

    /// <summary>
    /// Turns a detector's counts into line integrals: −log((counts − dark) / (white − dark)). Where nothing came
    /// through, or the white field is no brighter than the dark, the ray is missing and so NaN.
    /// </summary>
    /// <param name="counts">Views × bins.</param>
    /// <param name="white">Frames × bins, or one frame, with the beam on and no sample. By default 1.</param>
    /// <param name="dark">Frames × bins, or one frame, with the beam off. By default 0.</param>
    /// <exception cref="InvalidInputException">An array is complex, or a field has other bins.</exception>
    public static NdArray<float> Attenuation(NdArray counts, NdArray? white = null, NdArray? dark = null) =>
        FlatField.Correct(counts, white, dark);
}
