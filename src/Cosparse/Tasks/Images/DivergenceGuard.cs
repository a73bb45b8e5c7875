using Cosparse.Noise;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// Watches the inversion of a blur or another ill-conditioned M. Told too low a noise level, a solver fits the noise in
/// the directions that M barely sees, and the plane grows mazes or blows up. It is then restored again at a higher
/// level.
/// </summary>
internal static class DivergenceGuard
{
    // Each retreat multiplies the level by at least this.
    private const double Retreat = 2;
    private const int MostRetreats = 4;

    // No retreat goes to less than this share of the contrast.
    private const double LeastLevel = 0.01;

    public static PlaneResult Restore(PlaneProblem problem, Func<PlaneProblem, PlaneResult> restore)
    {
        PlaneResult result = restore(problem);
        bool hasBlownUp = HasBlownUp(problem, result);
        if (!hasBlownUp && !Amplifies(problem, result))
        {
            return result;
        }

        // The misfit that is left after a blow-up shows the true level.
        PlaneProblem noisier = problem;
        for (int retreat = 0; retreat < (problem.BacksOff ? MostRetreats : 1); retreat++)
        {
            double least = problem.BacksOff
                ? Math.Max(Math.Max(Retreat * noisier.Noise, LeastLevel * problem.Contrast), problem.FoundNoise)
                : 0;
            double level = Math.Max(retreat == 0 && hasBlownUp ? Misfit(problem, result.Estimate) : 0, least);
            if (!(level > noisier.Noise && level < problem.Contrast))
            {
                break;
            }

            noisier = problem with { Noise = level };
            if (restore(noisier) is var again && !HasBlownUp(noisier, again) && !Amplifies(noisier, again))
            {
                return hasBlownUp
                    ? again with { Converged = false, Warning = Caveats.RestoredAgain }
                    : again with
                    {
                        Notices =
                            [Caveats.BackedOff(problem.Unit * problem.Noise, problem.Unit * level), .. again.Notices],
                    };
            }
        }

        return new([.. problem.Start], result.Iterations, Converged: false) { Warning = Caveats.LeftAtStart };
    }

    private static bool HasBlownUp(PlaneProblem problem, PlaneResult result) =>
        result.HasDiverged || (problem.Task is not (PictureTask.Denoise or PictureTask.Inpaint) && BlowUp.IsSeen(
            result.Estimate, problem.Start, problem.Contrast, problem.Noise, () => Misfit(problem, result.Estimate)));

    private static bool Amplifies(PlaneProblem problem, PlaneResult result) => problem.BacksOff && Amplification.IsSeen(
        PlaneRows.Of(problem.Measurement.Range.Shape, problem.Data) with { Missing = problem.Missing },
        problem.Camera!.Crop(result.Estimate),
        problem.Contrast);

    private static double Misfit(PlaneProblem problem, float[] x) =>
        problem.ResidualOf(x) / Math.Sqrt(problem.Data.Length);
}
