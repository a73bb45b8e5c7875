using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Tells a half turn from a full one, in which each view mirrors the opposite one. Any two views of a roundish object
/// are alike, so only what differs from the mean view is compared, on bins that are wide enough to quieten the noise.
/// </summary>
internal static class Turning
{
    private const int LeastViews = 8;
    private const int MostBins = 48;

    // Opposite views agree below the first mismatch. They disagree if it exceeds that of neighbours by the second.
    private const double Agreement = 0.2, Disagreement = 0.3;

    // Views that vary by less than this share of the shadow's height, or of its width, say nothing of their angles.
    private const double LeastVariation = 0.02;

    /// <summary>Whether a parallel scan whose angles cover half a turn has really made a full one.</summary>
    public static bool IsTwiceAsFar(CtScan scan)
    {
        double[] doubled = Array.ConvertAll(scan.Beam.Angles, angle => 2 * angle);
        var orbit = new Orbit(doubled);
        return scan.Beam.Distance is null && orbit.IsClosed && new Orbit(scan.Beam.Angles).Span < 200
            && Variation(scan, doubled) is CtScan varying
            && OpposedRays.LeastMismatch(varying, orbit) < Agreement
            && Sways(scan, doubled);
    }

    /// <summary>Whether the angles go all the way round, but no centre makes opposite views agree.</summary>
    public static bool FailsToClose(CtScan scan)
    {
        var orbit = new Orbit(scan.Beam.Angles);
        return orbit.IsClosed && Variation(scan, scan.Beam.Angles) is CtScan varying
            && OpposedRays.LeastMismatch(varying, orbit) > Disagreement + NeighbourMismatch(varying.Sinogram, orbit);
    }

    /// <summary>The views less their mean, on wide bins; null if too little is left to judge by.</summary>
    [MethodImpl(Kernel.Hot)]
    private static CtScan? Variation(CtScan scan, double[] angles)
    {
        int views = angles.Length, width = Blocks.Count(scan.Beam.Bins, MostBins), bins = scan.Beam.Bins / width;
        double[] values = new double[views * bins], mean = new double[bins];
        for (int view = 0; view < views; view++)
        {
            ReadOnlySpan<float> rays = scan.Sinogram[view];
            for (int ray = 0; ray < bins * width; ray++)
            {
                values[(view * bins) + (ray / width)] += rays[ray] / width;
                mean[ray / width] += (double)rays[ray] / (width * views);
            }
        }

        double squares = 0;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] -= mean[i % bins];
            squares += values[i] * values[i];
        }

        if (views < LeastViews || scan.Statistics.IsTransposed
            || Math.Sqrt(squares / values.Length) <= LeastVariation * scan.Statistics.Height)
        {
            return null;
        }

        var sinogram = Sinogram.Of(new NdArray<double>(new(views, bins), values));
        return new(sinogram, new(angles, bins, null, scan.Beam.Distance / width), new(sinogram));
    }

    /// <summary>The mismatch that noise and the gaps between views can explain.</summary>
    [MethodImpl(Kernel.Hot)]
    private static double NeighbourMismatch(Sinogram sinogram, Orbit orbit)
    {
        (double differences, double squares) = (0, 0);
        for (int i = 1; i < sinogram.Views; i++)
        {
            ReadOnlySpan<float> a = sinogram[orbit.Order[i - 1]], b = sinogram[orbit.Order[i]];
            for (int bin = 0; bin < a.Length; bin++)
            {
                differences += (a[bin] - b[bin]) * (a[bin] - b[bin]);
                squares += (a[bin] * a[bin]) + (b[bin] * b[bin]);
            }
        }

        return differences / squares;
    }

    /// <summary>
    /// Whether the shadow's middle swings once in the turn, or its width twice. A square on the axis repeats itself
    /// within half a turn as well, but does neither, unless the detector's ends cut its shadow.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private static bool Sways(CtScan scan, double[] angles)
    {
        Complex middles = 0, variances = 0;
        double total = 0, air = scan.Statistics.IsTruncated && !scan.Statistics.IsInverted ? 0 : scan.Statistics.Rim;
        for (int view = 0; view < angles.Length; view++)
        {
            ReadOnlySpan<float> rays = scan.Sinogram[view];
            (double mass, double first, double second) = (0, 0, 0);
            for (int bin = 0; bin < rays.Length; bin++)
            {
                double value = rays[bin] - air;
                (mass, first, second) = (mass + value, first + (value * bin), second + (value * bin * bin));
            }

            double middle = first / mass, variance = (second / mass) - (middle * middle);
            var phase = Complex.FromPolarCoordinates(1, double.DegreesToRadians(angles[view]));
            middles += (middle - scan.Beam.Center) * phase;
            (variances, total) = (variances + (variance * phase * phase), total + variance);
        }

        return middles.Magnitude > LeastVariation * Math.Sqrt(total * angles.Length)
            || (!scan.Statistics.IsTruncated && variances.Magnitude > LeastVariation * total);
    }
}
