using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// A scan as parts of the engine: the projector on a square, the disc and the bounds as an interval for each pixel, and
/// the data term ½·rᵀWr. The filter W is a ramp that levels off. It takes from the low frequencies, which every view
/// repeats, the excess weight that would make a descent slow.
/// </summary>
internal sealed class CtProblem
{
    // In cycles a bin. A higher knee would speed up the descent but let more noise in.
    private const double HighestKnee = 0.04;

    private readonly CtScan _scan;
    private readonly double _unit, _knee;

    /// <param name="scan">The data.</param>
    /// <param name="unit">What the scaled sinogram is multiplied by: 1, or its unit for the user's own.</param>
    public CtProblem(CtScan scan, double unit = 1)
    {
        (_scan, _unit) = (scan, unit);
        Sinogram sinogram = scan.Sinogram;
        var y = new NdArray<float>(scan.Beam.Shape);
        Vectors<float>.Scale(unit, sinogram.Values, y.Values);
        for (int ray = Array.IndexOf(sinogram.IsMissing, true); (uint)ray < (uint)y.Values.Length; ray++)
        {
            y.Values[ray] = sinogram.IsMissing[ray] ? float.NaN : y.Values[ray];
        }

        Plain = new(new Projector<float>(scan.Side, scan.Beam), y);

        // In the Fourier plane the views are spokes, which overlap up to the frequency views / (π·side).
        double views = scan.EffectiveViews * 180 / Math.Clamp(new Orbit(scan.Beam.Angles).Span, 45, 180);
        _knee = Math.Min(HighestKnee, 4 * views / (Math.PI * scan.Side));
        Lipschitz = scan.Side + (views / (Math.PI * _knee));
    }

    /// <summary>M and y alone, under white noise.</summary>
    public Problem<float> Plain { get; }

    /// <summary>The largest eigenvalue of MᵀWM for even angles. Repeated or crowded ones exceed it.</summary>
    public double Lipschitz { get; }

    /// <summary>½·rᵀWr, where W also gives each view its say.</summary>
    /// <param name="knee">Where the ramp levels off; by default, where the views cease to overlap.</param>
    public DataTerm<float> Filtered(double? knee = null)
    {
        var filter = ViewFilter.Levelled(_scan.Beam.Bins, knee ?? _knee);
        return new CorrelatedTerm<float>((residual, result) =>
        {
            filter.Apply(residual, result);
            for (int view = 0, bins = _scan.Beam.Bins; view < _scan.Beam.Views; view++)
            {
                Span<float> rays = result.Slice(view * bins, bins);
                Vectors<float>.Scale(_scan.ViewWeights[view], rays, rays);
            }
        });
    }

    /// <summary>A problem with x in the user's bounds within the disc, and zero outside.</summary>
    public Problem<float> Confined(Problem<float> problem, Bounds bounds)
    {
        (int side, int radius, double scale) = (_scan.Side, _scan.Radius, _unit / _scan.Sinogram.Unit);
        NdArray<float> lower = new(new Shape(side, side)), upper = new(lower.Shape);
        for (int row = -radius; row <= radius; row++)
        {
            int half = (int)Math.Sqrt((radius * radius) - (row * row));
            int first = ((row + (side / 2)) * side) + (side / 2) - half;
            lower.Values.Slice(first, (2 * half) + 1).Fill((float)(scale * bounds.Lower));
            upper.Values.Slice(first, (2 * half) + 1).Fill((float)(scale * bounds.Upper));
        }

        return problem with { LowerBounds = lower, UpperBounds = upper };
    }

    /// <summary>The default problem: steered total variation under the filter, from a start or from zero.</summary>
    public Problem<float> Steered(Bounds bounds, double weight, int steeredIterations, float[]? start)
    {
        Shape square = Plain.Measurement.Domain.Shape;
        var prior = new SteeredPrior(square)
        {
            Weight = weight,
            SteeredIterations = steeredIterations,
            Density = _unit * _scan.Statistics.Density,

            // The prior gets about as much time as the projections take.
            DualSteps = 2 * Math.Clamp(_scan.Beam.Views / 24, 2, 6),
        };
        var guess = new NdArray<float>(square, start ?? new float[square.Count]);
        return Confined(Plain with { Priors = [prior], DataTerm = Filtered(), Start = guess, Noise = 0 }, bounds);
    }
}
