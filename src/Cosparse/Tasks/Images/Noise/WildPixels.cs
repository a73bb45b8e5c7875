using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Finds a picture's outliers, before its noise is estimated, and makes them missing.</summary>
internal static class WildPixels
{
    /// <summary>The picture without the pixels that are wild in any colour, and their number.</summary>
    public static (Picture Picture, int Count) LeaveOut(Picture picture, Camera? camera, RestoreCall call)
    {
        Picture channels = picture.WithSeparateChannels();
        bool[] missing = picture.Statistics.Missing is { } known ? [.. known] : new bool[picture.Frame.Count];

        // A finer canvas could fit any one pixel with a small spike, so a reduced picture is screened as it is.
        LinearOperator<float> measurement =
            camera is { Factor: 1 } ? camera.Blur : LinearOperator.Identity<float>(picture.Frame);
        float[] data = new float[picture.Frame.Count];
        for (int plane = 0; plane < channels.Planes; plane++)
        {
            channels.ReadPlane(plane, 0, data);
            var problem = new Problem<float>(
                measurement, PlaneProblem.WithNaN(picture.Frame, data, picture.Statistics.Missing))
            {
                Noise = call.Options.Noise / picture.Statistics.Unit,
            };
            Array.ForEach(
                Outliers.Find(
                    problem, call.Options.Solver?.Seed ?? call.Options.Seed, call.Progress, call.Cancellation),
                pixel => missing[pixel] = true);
        }

        int count = picture.Statistics.Known - missing.AsSpan().Count(false);
        return count == 0 || count == picture.Statistics.Known ? (picture, 0) : (picture.WithMissing(missing), count);
    }
}
