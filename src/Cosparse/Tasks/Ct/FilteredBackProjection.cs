using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>
/// Filtered back-projection for any angles, parallel or in a fan (Kak and Slaney, "Principles of Computerized
/// Tomographic Imaging"). A line that is measured twice shares one weight between its two rays.
/// </summary>
internal static class FilteredBackProjection
{
    // The degrees over which views fade in at the ends of an arc, where others have the same lines.
    private const double ArcTaper = 30;

    /// <summary>The slice on the scan's square.</summary>
    public static Aligned<float> Of(CtScan scan)
    {
        // The filter spreads a view past the detector, where the pixels of the square's inner circle may still fall.
        Beam beam = scan.Beam;
        int margin = Math.Min(beam.Bins / 2, (Beam.MostBins - beam.Bins) / 2);
        var wide = new Beam(beam.Angles, beam.Bins + (2 * margin), beam.Center + margin, beam.Distance);
        float[] views = Weighted(scan, margin);
        ViewFilter.Ramp(wide.Bins).Apply(views, views);

        var slice = new Aligned<float>(scan.Side * scan.Side);
        new PixelSweep<float>(scan.Side, wide).Collect<InterpolatingFootprint<float>>(views, slice);
        return slice;
    }

    /// <summary>Each ray times its part in the integral over half a turn, with a margin on each side.</summary>
    [MethodImpl(Kernel.Hot)]
    private static float[] Weighted(CtScan scan, int margin)
    {
        Beam beam = scan.Beam;
        var orbit = new Orbit(beam.Angles);
        double[] shares = orbit.Shares();
        double total = 0;
        for (int view = 0; view < beam.Views; view++)
        {
            total += shares[view] * OwnPart(beam, orbit, view, 0);
        }

        // A limited range counts as half a turn too, which keeps the slice's mean.
        int stride = beam.Bins + (2 * margin);
        float[] views = new float[beam.Views * stride];
        for (int view = 0; view < beam.Views; view++)
        {
            Span<float> row = views.AsSpan(view * stride, stride);
            for (int bin = 0; bin < beam.Bins; bin++)
            {
                double offset = bin - beam.Center, slant = beam.Spread * offset;
                double weight = Math.PI * shares[view] / total * OwnPart(beam, orbit, view, offset);
                row[margin + bin] = (float)(weight / Math.Sqrt(1 + (slant * slant)) * scan.Sinogram[view][bin]);
            }

            // A shadow that is cut off fades out, since the ramp would turn a step into a bright rim.
            for (int step = 1; step <= margin && scan.Statistics.IsTruncated; step++)
            {
                float fade = (float)Rise(1 - ((double)step / margin));
                row[margin - step] = fade * row[margin];
                row[^(margin - step + 1)] = fade * row[^(margin + 1)];
            }
        }

        return views;
    }

    /// <summary>A ray's share of its line: 1 if no other view has that line, and changing smoothly.</summary>
    private static double OwnPart(Beam beam, Orbit orbit, int view, double offset)
    {
        double own = Trust(beam, orbit, beam.Angles[view], offset);
        double other = Trust(beam, orbit, beam.Opposite(beam.Angles[view], offset), -offset);
        return other == 0 ? 1 : own / (own + other);
    }

    private static double Trust(Beam beam, Orbit orbit, double angle, double offset)
    {
        double left = beam.Center + 0.5, right = beam.Bins - 0.5 - beam.Center;
        return Rise(orbit.Inside(angle) / ArcTaper)
            * Rise(Math.Min(left + offset, right - offset) / Math.Min(left, right));
    }

    /// <summary>From 0 at 0 to 1 at 1, with no kink.</summary>
    private static double Rise(double x) => x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - (2 * x));
}
