namespace Cosparse.Learning;

/// <summary>A Bayer mosaic, and its demosaicing in the manner of Hamilton and Adams.</summary>
/// <param name="side">The side of the picture.</param>
/// <param name="phase">Which pixel of the first 2×2 square is red, from 0 to 3.</param>
/// <param name="correction">How much of red's and blue's curvature is added to green, from 0 to 1.</param>
/// <param name="steering">How far green follows the smoother direction, from 0 to 1.</param>
internal sealed class Mosaic(int side, int phase, double correction, double steering)
{
    private const int Green = 1;

    public int ChannelAt(int pixel) => (((pixel / side) + (phase >> 1)) & 1) + (((pixel % side) + phase) & 1);

    /// <summary>The three channels. The outermost two pixels keep the mosaic's values in all.</summary>
    public float[][] Demosaic(float[] raw)
    {
        float[] green = [.. raw];
        for (int row = 2; row < side - 2; row++)
        {
            for (int at = (row * side) + (ChannelAt(row * side) == Green ? 3 : 2); at < ((row + 1) * side) - 2; at += 2)
            {
                ((double across, double rough), (double down, double tough)) =
                    (Along(raw, at, 1), Along(raw, at, side));
                double lean = (rough - tough) / (rough + tough + 1e-9);
                green[at] = (float)double.Lerp(across, down, 0.5 + (0.5 * steering * Math.Clamp(2 * lean, -1, 1)));
            }
        }

        float[][] channels = [[.. raw], green, [.. raw]];
        for (int row = 2; row < side - 2; row++)
        {
            for (int at = (row * side) + 2; at < ((row + 1) * side) - 2; at++)
            {
                int own = ChannelAt(at), beside = ChannelAt(at + 1);
                if (own == Green)
                {
                    channels[beside][at] = green[at] + Difference(at, 1);
                    channels[2 - beside][at] = green[at] + Difference(at, side);
                }
                else
                {
                    channels[2 - own][at] = green[at] + ((Difference(at, side - 1) + Difference(at, side + 1)) / 2);
                }
            }
        }

        return channels;

        float Difference(int at, int step) =>
            (raw[at - step] - green[at - step] + raw[at + step] - green[at + step]) / 2;
    }

    /// <summary>Green as one direction gives it, and how rough that direction is.</summary>
    private (double Value, double Roughness) Along(float[] raw, int at, int step)
    {
        double curvature = (2 * raw[at]) - raw[at - (2 * step)] - raw[at + (2 * step)];
        return (
            ((raw[at - step] + raw[at + step]) / 2) + (correction * curvature / 4),
            Math.Abs(raw[at - step] - raw[at + step]) + Math.Abs(curvature));
    }
}
