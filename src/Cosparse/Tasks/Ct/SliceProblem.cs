using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// ½·rᵀWr + weight·variation(x) within bounds, for the residual r = Mx − y. The filter W is a ramp that levels off. It
/// takes from the low frequencies, which every view repeats, the excess weight that would make the descent slow.
/// </summary>
internal sealed class SliceProblem : IProximalSteps<float>
{
    // In cycles a bin. A higher knee would speed up the descent but let more noise in.
    private const double HighestKnee = 0.04;

    // A gradient below this share of the object's density is no edge.
    private const double FaintShare = 0.005;

    private readonly CtScan _scan;
    private readonly ViewFilter _filter;
    private readonly SteeredVariation _prior;
    private readonly (float, float) _bounds;
    private readonly int _dualSteps;
    private readonly Aligned<float> _lastPoint;
    private readonly Aligned<float> _lastResidual;
    private readonly Aligned<float> _lastFiltered;
    private Schedule _schedule = new(0, 0, 0, 0);
    private double _curvature;
    private bool _hasLast;

    public SliceProblem(CtScan scan, Bounds bounds, Aligned<float>? start = null)
    {
        (_scan, Misfit, _prior) = (scan, new(scan), new(scan.Side, scan.Radius));
        _bounds = ((float)(bounds.Lower / scan.Sinogram.Unit), (float)(bounds.Upper / scan.Sinogram.Unit));

        // In the Fourier plane the views are spokes, which overlap up to the frequency views / (π·side).
        double views = scan.EffectiveViews * 180 / Math.Clamp(new Orbit(scan.Beam.Angles).Span, 45, 180);
        double knee = Math.Min(HighestKnee, 4 * views / (Math.PI * scan.Side));
        _filter = ViewFilter.Levelled(scan.Beam.Bins, knee);
        _curvature = scan.Side + (views / (Math.PI * knee));

        // The prior gets about as much time as the projections take. Its long steps overshoot, so an odd number of
        // them would leave the estimate swinging from one iteration to the next.
        _dualSteps = 2 * Math.Clamp(scan.Beam.Views / 24, 2, 6);
        (Estimate, _lastPoint) = (start ?? new(scan.Side * scan.Side), new(scan.Side * scan.Side));
        (_lastResidual, _lastFiltered) = (new(Misfit.Residual.Length), new(Misfit.Residual.Length));
        if (start is not null)
        {
            _prior.Steer(Estimate, FaintShare * scan.Statistics.Density);
        }
    }

    /// <summary>x, on the scan's square. It starts at zero, unless a start was given.</summary>
    public Aligned<float> Estimate { get; }

    public Misfit Misfit { get; }

    /// <summary>The objective at the estimate, with the plain total variation.</summary>
    public double Cost(double weight) =>
        (Misfit.Weighted(Estimate, _filter) / 2) + (weight * _prior.PlainValue(Estimate));

    /// <summary>Improves the estimate.</summary>
    public (int Iterations, bool Converged) Improve(
        Schedule schedule, ProximalGradient loop, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        _schedule = schedule;
        (int iterations, StopReason reason, _) = loop.Minimise(this, Estimate.Span, progress, cancellation);
        return (iterations, reason == StopReason.Converged);
    }

    public void Descend(ReadOnlySpan<float> point, Span<float> result)
    {
        Misfit.Weighted(point, _filter);
        WatchCurvature(point);
        Misfit.Projector.ApplyAdjoint(Misfit.Filtered, result);
        Vectors<float>.Combine(1, point, -1 / _curvature, result, result);
    }

    public void Shrink(Span<float> point, Span<float> result, int iteration)
    {
        double weight = Math.Clamp(_schedule.WeightAt(iteration) / _curvature, 1e-18, 1e18);
        _prior.Shrink(point, weight, _bounds, _dualSteps, result);
        if (_schedule.SteersAfter(iteration))
        {
            _prior.Steer(result, FaintShare * _scan.Statistics.Density);
        }
    }

    /// <summary>
    /// The first bound suits even angles. Repeated or crowded ones exceed it, which shows in the curvature between
    /// one point and the next as soon as it matters, and costs no projection to find.
    /// </summary>
    private void WatchCurvature(ReadOnlySpan<float> point)
    {
        double move = Vectors<float>.Distance(point, _lastPoint);

        // Over a very short move the difference of the residuals is rounding.
        if (_hasLast && move > 1e-4 * _scan.Statistics.Density * _scan.Radius)
        {
            Vectors<float>.Subtract(Misfit.Residual, _lastResidual, _lastResidual);
            Vectors<float>.Subtract(Misfit.Filtered, _lastFiltered, _lastFiltered);
            double seen = Vectors<float>.Dot(_lastResidual, _lastFiltered) / (move * move);
            _curvature = seen > _curvature ? 1.2 * seen : _curvature;
        }

        point.CopyTo(_lastPoint);
        Misfit.Residual.Span.CopyTo(_lastResidual);
        Misfit.Filtered.Span.CopyTo(_lastFiltered);
        _hasLast = true;
    }
}

/// <summary>How the prior changes during a descent.</summary>
/// <param name="First">The weight at the start.</param>
/// <param name="Last">The weight that it moves to, by equal factors.</param>
/// <param name="Settled">The iteration at which it arrives.</param>
/// <param name="Steered">The iteration from which the edges stay as they are, so that the problem is convex.</param>
internal sealed record Schedule(double First, double Last, int Settled, int Steered)
{
    private const int SteeringPeriod = 8;

    public double WeightAt(int iteration) =>
        iteration >= Settled ? Last : First * Math.Pow(Last / First, (double)iteration / Settled);

    public bool SteersAfter(int iteration) => iteration < Steered && (iteration + 1) % SteeringPeriod == 0;
}
