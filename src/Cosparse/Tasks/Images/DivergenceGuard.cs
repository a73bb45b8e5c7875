using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// Watches the inversion of a blur or another ill-conditioned M. Told too low a noise level, a solver fits the noise in
/// the directions that M barely sees, and the plane blows up. The misfit that is left then shows the true level, so the
/// plane is restored again at that.
/// </summary>
internal static class DivergenceGuard
{
    public static PlaneResult Restore(PlaneProblem problem, Func<PlaneProblem, PlaneResult> restore)
    {
        PlaneResult result = restore(problem);
        if (!HasBlownUp(problem, result))
        {
            return result;
        }

        PlaneProblem noisier = problem with { Noise = Misfit(problem, result.Estimate) };
        if (noisier.Noise > problem.Noise && noisier.Noise < problem.Contrast
            && restore(noisier) is var again && !HasBlownUp(noisier, again))
        {
            return again with { Converged = false, Warning = Caveats.RestoredAgain };
        }

        return new([.. problem.Start], result.Iterations, Converged: false) { Warning = Caveats.LeftAtStart };
    }

    private static bool HasBlownUp(PlaneProblem problem, PlaneResult result) =>
        result.HasDiverged || (problem.Task is not (PictureTask.Denoise or PictureTask.Inpaint) && BlowUp.IsSeen(
            result.Estimate, problem.Start, problem.Contrast, problem.Noise, () => Misfit(problem, result.Estimate)));

    private static double Misfit(PlaneProblem problem, float[] x) =>
        problem.ResidualOf(x) / Math.Sqrt(problem.Data.Length);
}
