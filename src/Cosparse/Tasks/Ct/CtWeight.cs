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

    // Under a ramp that levels off only here, the error in a view is that of the picture along its spoke of
    // frequencies.
    private const double FullRamp = 0.3;

    /// <summary>The noise in a ray, and what square pixels cannot fit of it.</summary>
    public static double ErrorOfRay(CtScan scan) => scan.Statistics.Roughness + (0.3 * scan.Statistics.Density);

    /// <summary>Back-projection adds up the errors of the views, so they grow as the root of their number.</summary>
    public static double Safe(CtScan scan) => 1.4 * ErrorOfRay(scan) * Math.Sqrt(scan.EffectiveViews);

    /// <summary>The weight, and the last trial's slice if there was one, which is a good start.</summary>
    public static (double Weight, float[]? Trial) Choose(
        CtScan scan, Bounds bounds, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        if (Split(scan) is not (CtScan kept, CtScan heldOut))
        {
            return (Safe(scan), null);
        }

        CtProblem fit = new(kept), test = new(heldOut);
        var misfit = new DataFidelity<float>(
            test.Plain with { DataTerm = test.Filtered(FullRamp) }, test.Plain.Measurement, lipschitz: null);
        float[] pull = new float[misfit.Data.Length];
        var objective = new Objective<float>(
            fit.Steered(bounds, Safe(kept), steeredIterations: int.MaxValue, start: null), fit.Lipschitz, cancellation);
        using var descent = new Descent<float>(new ProximalGradient { FinalMomentum = 1 }, objective, progress);
        return (HeldOutSearch.Choose(descent, x => misfit.EvaluateAt(x, pull)) * Safe(scan), objective.Estimate);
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
