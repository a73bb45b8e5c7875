using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>Restores a plane by descending a <see cref="GoalCost"/> from its start.</summary>
/// <remarks>
/// With a tiny ν, as in Hawe et al., each coefficient near zero is a cusp, and steps that trust the local curvature
/// shrink to nothing far from any minimum. The descent then uses continuation: a few steps on each of the plan's
/// smoother penalties lead up to the one that was asked for.
/// </remarks>
internal sealed class GoalPrior(GoalModel model, RestoreOptions options) : IPicturePrior
{
    private const int Memory = 4;
    private const int UsualIterations = 15;
    private const int MostIterations = 300;
    private const int StepsPerStage = 8;

    // The lengths of quasi-Newton steps are erratic, so one or two short ones prove nothing.
    private const int SettlingSteps = 3;

    public string Name => GoalModel.KindName;

    public PlaneResult Restore(PlaneProblem problem)
    {
        var patches = new PatchGrid<float>(problem.Canvas, model.Atoms, model.PatchSize, options.Stride ?? 1);
        var plan = GoalPlan.For(problem, patches, options);
        var cost = new GoalCost(problem, patches, plan.PenaltyAt(stage: 0));
        float[] x = problem.Start == problem.Data ? [.. problem.Start] : problem.Start;
        var descent = new QuasiNewton<float>(cost.Evaluate, x, problem.DampedInverse(plan.Damping), Memory);

        bool hasFinish = problem is { Task: PictureTask.Denoise, Noise: > 0 }
            && options.Exponent is null && patches.Stride == 1;
        float[]? early = null;
        int iterations = 0, smallSteps = 0, limit = options.MaxIterations ?? MostIterations;
        int leadIn = StepsPerStage * plan.SmootherStages;
        while (smallSteps < SettlingSteps && iterations < limit)
        {
            problem.Report(iterations, options.MaxIterations ?? (Math.Max(iterations, leadIn) + UsualIterations));
            if (iterations > 0 && iterations <= leadIn && iterations % StepsPerStage == 0)
            {
                cost.Penalty = plan.PenaltyAt(iterations / StepsPerStage);
                descent.Reevaluate();
            }

            smallSteps = descent.Step() <= plan.LeastMove && iterations >= leadIn ? smallSteps + 1 : 0;
            if (++iterations == GoalFinish.EarlyIteration && hasFinish)
            {
                early = [.. x];
            }
        }

        if (hasFinish)
        {
            GoalFinish.Apply(model, problem, plan, early, x);
        }

        return new(x, iterations, smallSteps == SettlingSteps) { Parameters = plan.Describe(problem.Unit) };
    }
}
