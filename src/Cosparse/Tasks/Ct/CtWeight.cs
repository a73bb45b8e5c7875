using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// Chooses the weight of the total variation. A rule gives one that is safe from the noise; it is then halved for as
/// long as that clearly helps to predict views that were held out, as it does where the data are clean.
/// </summary>
internal static class CtWeight
{
    private const int LeastDirections = 12;
    private const int HeldOutPeriod = 8;
    private const int MostHalvings = 7;
    private const int FirstIterations = 32;
    private const int StepIterations = 12;

    // A few held-out views favour weights that are too low, so a small gain does not count.
    private const double ClearGain = 0.04;

    /// <summary>Back-projection adds up the errors of the views, so they grow as the root of their number.</summary>
    public static double Safe(CtScan scan) =>
        1.4 * (scan.Statistics.Roughness + (0.3 * scan.Statistics.Density)) * Math.Sqrt(scan.EffectiveViews);

    /// <summary>The weight, and the last trial's slice if there was one, which is a good start.</summary>
    public static (double Weight, Aligned<float>? Trial) Choose(
        CtScan scan, Bounds bounds, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        if (Split(scan) is not (CtScan kept, CtScan heldOut))
        {
            return (Safe(scan), null);
        }

        // Under a full ramp, the error in a view is that of the picture along the view's spoke of frequencies.
        var problem = new SliceProblem(kept, bounds);
        var misfit = new Misfit(heldOut);
        var ramp = ViewFilter.Levelled(scan.Beam.Bins, knee: 0.3);
        double share = 1, error = ErrorAt(share, FirstIterations);
        for (int halving = 0; halving < MostHalvings; halving++)
        {
            double next = ErrorAt(share / 2, StepIterations);
            if (!(next < (1 - ClearGain) * error))
            {
                break;
            }

            (share, error) = (share / 2, next);
        }

        return (share * Safe(scan), problem.Estimate);

        double ErrorAt(double share, int iterations)
        {
            double weight = share * Safe(kept);
            var loop = new ProximalGradient(iterations, 0) { Stage = "choosing the weight" };
            problem.Improve(new(weight, weight, 0, iterations), loop, progress, cancellation);
            return misfit.Weighted(problem.Estimate, ramp);
        }
    }

    /// <summary>Holds out whole directions, since a view is no test of a fit to its own mirror image.</summary>
    private static (CtScan Kept, CtScan HeldOut)? Split(CtScan scan)
    {
        int[] directions = new Orbit(scan.Beam.Angles, turn: 180).Directions();
        List<int> kept = [], heldOut = [];
        for (int view = 0; view < directions.Length; view++)
        {
            (directions[view] % HeldOutPeriod == HeldOutPeriod / 2 ? heldOut : kept).Add(view);
        }

        return Array.IndexOf(directions, LeastDirections) < 0 ? null : (scan.Only([.. kept]), scan.Only([.. heldOut]));
    }
}
