using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// Restores pictures, by default with a learned model. A picture is a real array of any element type and any units, as
/// height × width, or with a third axis of grey and alpha, RGB, or RGBA. NaN marks a missing pixel. Alpha is kept,
/// and the colour of wholly transparent pixels has no effect.
/// </summary>
public static class Restore
{
    /// <summary>
    /// Finds the picture's noise and removes it: white, correlated, photon or JPEG's, and hot pixels.
    /// </summary>
    /// <exception cref="InvalidInputException">The array is no picture, or no pixel is known.</exception>
    public static Restoration Denoise(
        NdArray picture,
        RestoreOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default) =>
        new Restorer(PictureTask.Denoise, options, progress, cancellation)
            .Run(new Picture(picture, mask: null, options?.Missing));

    /// <summary>
    /// Fills the pixels where the mask is not zero. The others stay as they are, unless there is noise to remove.
    /// </summary>
    /// <exception cref="InvalidInputException">The mask has another size, or no pixel is known.</exception>
    public static Restoration Inpaint(
        NdArray picture,
        NdArray mask,
        RestoreOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(mask);
        return new Restorer(PictureTask.Inpaint, options, progress, cancellation)
            .Run(new Picture(picture, mask, options?.Missing));
    }

    /// <summary>
    /// Enlarges by a whole factor, so that each pixel becomes a square of pixels with the same centre. The picture is
    /// taken to be a bicubic reduction, unless a point spread function in the pixels of the result is given.
    /// </summary>
    /// <exception cref="InvalidInputException">The factor is not 1 to 16, or the kernel sums to zero.</exception>
    public static Restoration Upscale(
        NdArray picture,
        int factor,
        NdArray? pointSpread = null,
        RestoreOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var source = new Picture(picture, mask: null, options?.Missing);
        var camera = Camera.Reducing(source.Frame, factor, pointSpread, options);
        return new Restorer(PictureTask.Upscale, options, progress, cancellation).Run(source, camera);
    }

    /// <summary>
    /// Undoes convolution with a point spread function, which is scaled to sum to 1 and has its centre at entry
    /// (height / 2, width / 2). The scene is taken to go on past the frame, so borders do not ring.
    /// </summary>
    /// <exception cref="InvalidInputException">The array is no picture, or the kernel sums to zero.</exception>
    public static Restoration Deblur(
        NdArray picture,
        NdArray pointSpread,
        RestoreOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var source = new Picture(picture, mask: null, options?.Missing);
        var camera = Camera.Blurring(source.Frame, pointSpread, options);
        return new Restorer(PictureTask.Deblur, options, progress, cancellation).Run(source, camera);
    }

    /// <summary>Finds a picture's noise, as <see cref="Denoise"/> would.</summary>
    /// <exception cref="InvalidInputException">The array is no picture, or no pixel is known.</exception>
    public static NoiseModel FindNoise(NdArray picture, RestoreOptions? options = null)
    {
        var call = new RestoreCall((options ?? new()).Checked(), Progress: null, CancellationToken.None);
        return new NoiseChoice(PictureTask.Denoise, call).For(
            new(picture, mask: null, options?.Missing), camera: null).ToModel(call.Options);
    }

    /// <summary>
    /// Adapts a camera cascade to an instrument, from repeated noisy exposures of still scenes and no clean picture.
    /// </summary>
    /// <param name="scenes">
    /// Each is two or more exposures, of which the first 8 are used. All are grey, or all in colour.
    /// </param>
    /// <param name="learner">
    /// The settings. By default 1000 iterations, from the bundled cascade for such pictures.
    /// </param>
    /// <param name="progress">Hears of each iteration.</param>
    /// <param name="cancellation">Ends the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">
    /// A scene's exposures are too few, or differ in size, or are copies.
    /// </exception>
    /// <exception cref="InvalidDataException">The checkpoint is not of this run. It is left as it is.</exception>
    /// <exception cref="IOException">The checkpoint cannot be read or written.</exception>
    public static TrainingResult<CascadeModel> Adapt(
        IEnumerable<IEnumerable<NdArray>> scenes,
        CascadeLearner? learner = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Exposures.Adapt(scenes, learner ?? new() { Iterations = Exposures.UsualIterations }, progress, cancellation);

    /// <summary>The problem that restoring a grey picture poses, for you to solve in any way.</summary>
    /// <param name="picture">The picture.</param>
    /// <param name="mask">Not zero where a pixel is missing, as for <see cref="Inpaint"/>.</param>
    /// <param name="pointSpread">The blur, as for <see cref="Deblur"/> or <see cref="Upscale"/>.</param>
    /// <param name="factor">Above 1, that of an upscaling.</param>
    /// <param name="options">The noise, the loss, the bounds and any parts.</param>
    /// <exception cref="InvalidInputException">The picture is in colour, or an argument does not suit it.</exception>
    public static PosedTask Pose(
        NdArray picture,
        NdArray? mask = null,
        NdArray? pointSpread = null,
        int factor = 1,
        RestoreOptions? options = null)
    {
        var source = new Picture(picture, mask, options?.Missing);
        (PictureTask task, Camera? camera) =
            factor != 1 ? (PictureTask.Upscale, Camera.Reducing(source.Frame, factor, pointSpread, options))
            : pointSpread is not null ? (PictureTask.Deblur, Camera.Blurring(source.Frame, pointSpread, options))
            : (mask is null ? PictureTask.Denoise : PictureTask.Inpaint, null);
        return new Restorer(task, options, progress: null, CancellationToken.None).Pose(source, camera);
    }

    /// <summary>
    /// Recovers a real grey picture x from y = Mx + e, for any M whose domain is height × width. The data count as
    /// free of noise unless <see cref="RestoreOptions.Noise"/> is set. Where M samples a grid, they may be the
    /// full grid.
    /// </summary>
    /// <exception cref="InvalidInputException">The data do not suit the operator, or are not finite.</exception>
    public static Restoration Recover(
        LinearOperator<float> measurement,
        NdArray data,
        RestoreOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default) =>
        MeasuredPicture.Restore(measurement, data, new(options ?? new(), progress, cancellation));
}
