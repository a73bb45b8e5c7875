using Cosparse.Noise;

namespace Cosparse.Tasks;

/// <summary>The noise that a task is to allow for.</summary>
/// <param name="Levels">Its standard deviation in each plane, in working units.</param>
/// <param name="MayBeSmoothed">Whether denoising found too little of it to trust the estimate.</param>
internal sealed record PictureNoise(double[] Levels, bool MayBeSmoothed = false)
{
    // As shares of the contrast: the most that is put down to JPEG's blocks, and the least that counts as noise.
    private const double MostStep = 0.15, LeastNoise = 1e-3;

    public static PictureNoise Given(Picture picture, double level) =>
        new([.. Enumerable.Repeat(Math.Min(level / picture.Statistics.Unit, 1e3), picture.Planes)]);

    /// <summary>The noise of photon counts at the picture's usual brightness, or at one photon.</summary>
    public static PictureNoise OfCounts(Picture picture, double gain, double readNoise) =>
        Given(picture, double.Hypot(Math.Sqrt(gain * Math.Max(picture.Statistics.Offsets.Average(), gain)), readNoise));

    public static PictureNoise Estimated(PictureTask task, Picture picture, float[] brightness, double contrast)
    {
        NoiseEstimate[] found = NoiseLevel.OfPlanes(picture);
        bool isNoticed = found[0].Level * found[0].Purity * Math.Sqrt(picture.Planes) >= GrainOf(task) * contrast;
        double[] levels = Array.ConvertAll(found, each => isNoticed ? each.Level : 0);
        if (task is not (PictureTask.Denoise or PictureTask.Deblur))
        {
            return new(levels);
        }

        double step = picture.Statistics.Missing is null ? BlockEdges.StepOf(brightness, picture.Frame) : 0;
        if (task == PictureTask.Denoise)
        {
            return new(levels, MayBeSmoothed: levels[0] < Math.Max(step / 2, LeastNoise * contrast));
        }

        // The steps stand out clearly only in a blurred picture, and deblurring would amplify them most.
        step = Math.Min(step, MostStep * contrast);
        return new([.. levels.Select((level, plane) => Math.Max(level, plane == 0 ? step : step / Math.Sqrt(3)))]);
    }

    /// <summary>
    /// The share of the contrast up to which an estimate of the noise is taken for the scene's own grain; more if it
    /// is impure. Upscaling would amplify faint noise, while inpainting had better leave known pixels as they are.
    /// </summary>
    private static double GrainOf(PictureTask task) => task switch
    {
        PictureTask.Inpaint => 0.1,
        PictureTask.Upscale => 0.025,
        _ => 0,
    };
}
