using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Restores the channels of a picture as pictures of their own, each with its own noise.</summary>
internal static class SeparateChannels
{
    /// <summary>The result has the noise and the settings of the noisiest channel.</summary>
    public static Restoration Restore(Picture picture, Shape frame, Func<Picture, Restoration> restore)
    {
        var shape = new Shape([.. frame.Sizes, picture.Channels]);
        NdArray joined = picture.NeedsDouble ? new NdArray<double>(shape) : new NdArray<float>(shape);
        Restoration[] channels = [.. Enumerable.Range(0, picture.Colours).Select(RestoreInPlace)];
        Restoration noisiest = channels.MaxBy(channel => channel.Noise)!;
        IEnumerable<Notice> notices = channels
            .Where(channel => channel.Noise > 0 || channel == noisiest)
            .SelectMany(channel => channel.Notices);
        return Holding(noisiest, new(
            noisiest.Solver,
            channels.All(channel => channel.Converged),
            channels.Max(channel => channel.Iterations),
            channels.Aggregate(0.0, (sum, channel) => double.Hypot(sum, channel.Residual)))
        {
            Notices = [.. notices.DistinctBy(notice => notice.Code)],
        });

        // A channel's own picture is let go at once.
        Restoration RestoreInPlace(int colour)
        {
            Garbage.ClearAfterStage(frame);
            Restoration channel = restore(picture.Channel(colour));
            Pictures.CopyChannel(channel.Picture, 0, joined, colour);
            if (colour == 0 && picture.Channels > picture.Colours)
            {
                Pictures.CopyChannel(channel.Picture, 1, joined, picture.Colours);
            }

            return Holding(channel, channel.Summary);
        }

        Restoration Holding(Restoration channel, RunSummary summary) => new(joined, picture.ElementType, summary)
        {
            Noise = channel.Noise,
            NoiseModel = channel.NoiseModel,
            Parameters = channel.Parameters,
        };
    }
}
