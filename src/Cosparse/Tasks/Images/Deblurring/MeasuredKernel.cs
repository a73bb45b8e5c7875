using Cosparse.Numerics;
using static System.FormattableString;

namespace Cosparse.Tasks;

/// <summary>
/// Mends what is commonly wrong with a kernel from a file: a camera's background, and the order of an FFT.
/// </summary>
internal static class MeasuredKernel
{
    private const int LeastSide = 7;

    // A background counts if it is this share of the kernel's sum, and at most that share of its peak.
    private const double LeastShare = 0.03, MostHeight = 0.5;

    // A blur's own tail falls by more than this from the middle of a side to a corner.
    private const double MostFall = 0.1;

    // So many standard errors are no chance.
    private const double Certainty = 3;

    /// <summary>The kernel as it was meant, and a warning for each change.</summary>
    public static (NdArray<double> Kernel, Notice[] Notices) Mend(NdArray<double> kernel)
    {
        List<Notice> notices = [];
        if (IsWrapped(kernel))
        {
            kernel = Rolled(kernel);
            notices.Add(
                new(
                    "kernel-wrapped",
                    "The kernel has its peak in a corner, as an FFT leaves it. It was moved to the middle."));
        }

        if (BackgroundOf(kernel) is (double level, double scatter))
        {
            kernel = Without(kernel, level, scatter);
            notices.Add(
                new(
                    "kernel-background",
                    Invariant($"The kernel does not fall to zero. A background of {level:g3} was removed from it.")));
        }

        if (IsCorner(kernel, PeakOf(kernel)) && Math.Min(kernel.Shape[0], kernel.Shape[1]) >= LeastSide
            && Spread(kernel) < kernel.Shape[0] * kernel.Shape[1] / 64.0)
        {
            notices.Add(
                new(
                    "kernel-off-center",
                    "The kernel has its peak in a corner, so the result is shifted. " +
                    "Its centre is taken to be its middle."));
        }

        return (kernel, [.. notices]);
    }

    private static int PeakOf(NdArray<double> kernel) => kernel.Values.IndexOf(Intensity.Range(kernel.Values).Greatest);

    private static bool IsCorner(NdArray<double> kernel, int at)
    {
        ((int row, int column), Shape shape) = (Math.DivRem(at, kernel.Shape[1]), kernel.Shape);
        return Math.Min(row, shape[0] - 1 - row) <= shape[0] / 8 && Math.Min(
            column, shape[1] - 1 - column) <= shape[1] / 8;
    }

    /// <summary>Whether its middle is all but empty, and it is far more compact when it is wrapped round.</summary>
    private static bool IsWrapped(NdArray<double> kernel) =>
        Math.Min(kernel.Shape[0], kernel.Shape[1]) >= 5 && IsCorner(kernel, PeakOf(kernel)) && Spread(
            Rolled(kernel)) < Spread(kernel) / 3;

    /// <summary>
    /// The mean squared distance from their centroid, of the entries that are a tenth of the way to the peak.
    /// </summary>
    private static double Spread(NdArray<double> kernel)
    {
        (double least, double greatest) = Intensity.Range(kernel.Values);
        (double sum, double down, double across, double squares) = (0, 0, 0, 0);
        for (int at = 0; at < kernel.Values.Length; at++)
        {
            (int row, int column) = Math.DivRem(at, kernel.Shape[1]);
            double weight = Math.Max(kernel.Values[at] - double.Lerp(least, greatest, 0.1), 0);
            (sum, down, across) = (sum + weight, down + (weight * row), across + (weight * column));
            squares += weight * ((row * row) + (column * column));
        }

        return (squares / sum) - (((down * down) + (across * across)) / (sum * sum));
    }

    /// <summary>The kernel with its first entry moved to (height / 2, width / 2).</summary>
    private static NdArray<double> Rolled(NdArray<double> kernel)
    {
        (int height, int width) = (kernel.Shape[0], kernel.Shape[1]);
        var rolled = new NdArray<double>(kernel.Shape);
        for (int at = 0; at < kernel.Values.Length; at++)
        {
            rolled.Values[(((at / width) + (height / 2)) % height * width) + (((at % width) + (width / 2)) % width)] =
                kernel.Values[at];
        }

        return rolled;
    }

    /// <summary>The level and the noise of the border, if it is level and is not zero.</summary>
    private static (double Level, double Scatter)? BackgroundOf(NdArray<double> kernel)
    {
        (int height, int width) = (kernel.Shape[0], kernel.Shape[1]);
        if (Math.Min(height, width) < LeastSide)
        {
            return null;
        }

        double[] sides = Border(isCorner: false), corners = Border(isCorner: true), all = [.. sides, .. corners];
        double level = Quantiles.Median([.. all]), scatter = Quantiles.Spread(all.Length, i => all[i] - level);
        double error = Certainty * 1.25 * scatter / Math.Sqrt(Math.Min(sides.Length, corners.Length));
        bool isLevel = Math.Abs(Quantiles.Median(sides) - Quantiles.Median(corners)) <= (MostFall * Math.Abs(level))
            + (Math.Sqrt(2) * error);
        level = all.Where(value => Math.Abs(value - level) <= Certainty * scatter).Append(level).Average();
        return isLevel && Math.Abs(level) > 2 * error && level < MostHeight * kernel.Values[PeakOf(kernel)]
            && Math.Abs(level) * kernel.Values.Length > LeastShare * Math.Abs(Vectors<double>.Sum(kernel.Values))
            && Vectors<double>.Sum(kernel.Values) > level * kernel.Values.Length
            ? (level, scatter)
            : null;

        double[] Border(bool isCorner) =>
        [
            .. from at in Enumerable.Range(0, height * width)
               let down = Math.Min(at / width, height - 1 - (at / width))
               let across = Math.Min(at % width, width - 1 - (at % width))
               where (down == 0 || across == 0) && (down < height / 4 && across < width / 4) == isCorner
               select kernel.Values[at],
        ];
    }

    /// <summary>Removes the background, and the noise wherever no blur stands out of it.</summary>
    private static NdArray<double> Without(NdArray<double> kernel, double level, double scatter)
    {
        // Smoothing by one pixel leaves this share of white noise.
        const double Left = 0.28;
        double peak = kernel.Values[PeakOf(kernel)] - level;
        double[] rest = Array.ConvertAll(kernel.Values.ToArray(), value => (value - level) / peak);
        float[] smooth = Smoothing.Gaussian(Array.ConvertAll(rest, value => (float)value), kernel.Shape, 1);
        return new(
            kernel.Shape,
            [.. rest.Select((value, at) => smooth[at] > Certainty * Left * scatter / peak || value == 1 ? value : 0)]);
    }
}
