using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Watches a prior that inverts a blur or another ill-conditioned M. Told too low a noise level, the prior fits the
/// noise in the directions that M barely sees, and the plane blows up. The misfit that is left then shows the true
/// level, so the plane is restored again at that.
/// </summary>
internal sealed class DivergenceGuard(IPicturePrior prior) : IPicturePrior
{
    // The mean move of a pixel from the start, over the contrast. Sharpening a photograph stays far below the first.
    private const double SuspectMove = 1.5, AbsurdMove = 100;

    // A suspect move stands if it explains the data this well, as for fine detail that the blur had all but erased.
    private const double MostMisfitPerNoise = 2, MostMisfitPerContrast = 0.02;

    public string Name => prior.Name;

    public PlaneResult Restore(PlaneProblem problem)
    {
        if (problem.Task is PictureTask.Denoise or PictureTask.Inpaint)
        {
            return prior.Restore(problem);
        }

        PlaneResult result = RestoreCopy(problem);
        if (!HasBlownUp(problem, result.Estimate))
        {
            return result;
        }

        PlaneProblem noisier = problem with { Noise = Misfit(problem, result.Estimate) };
        if (noisier.Noise > problem.Noise && noisier.Noise < problem.Contrast
            && RestoreCopy(noisier) is var again && !HasBlownUp(noisier, again.Estimate))
        {
            return again with { Converged = false, Warning = Caveats.RestoredAgain };
        }

        return new(problem.Start, result.Iterations, Converged: false) { Warning = Caveats.LeftAtStart };
    }

    private static bool HasBlownUp(PlaneProblem problem, float[] x)
    {
        using var change = new Scratch<float>(x.Length);
        Vectors<float>.Subtract(x, problem.Start, change.Span);
        double move = Vectors<float>.SumAbs(change.Span) / (x.Length * problem.Contrast);
        double mostMisfit = (MostMisfitPerNoise * problem.Noise) + (MostMisfitPerContrast * problem.Contrast);
        return double.IsNaN(move) || move > AbsurdMove || (move > SuspectMove && Misfit(problem, x) > mostMisfit);
    }

    private static double Misfit(PlaneProblem problem, float[] x) =>
        problem.ResidualOf(x) / Math.Sqrt(problem.Data.Length);

    private PlaneResult RestoreCopy(PlaneProblem problem) => prior.Restore(problem with { Start = [.. problem.Start] });
}
