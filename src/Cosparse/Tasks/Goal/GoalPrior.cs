using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>Restores a plane by descending a <see cref="GoalCost"/> from its start.</summary>
internal sealed class GoalPrior(GoalModel model, RestoreOptions options) : IPicturePrior
{
    private const int Memory = 4;

    public string Name => GoalModel.KindName;

    public PlaneResult Restore(PlaneProblem problem)
    {
        var patches = new PatchGrid<float>(problem.Canvas, model.Atoms, model.PatchSize, options.Stride ?? 1);
        var plan = GoalPlan.For(problem, patches, options);
        var cost = new GoalCost(problem, patches) { Penalty = plan.Penalty };
        float[] x = problem.Start == problem.Data ? [.. problem.Start] : problem.Start;
        var descent = new QuasiNewton<float>(cost.Evaluate, x, plan.FirstStep, Memory);

        int iterations = 0;
        bool isSettled = false;
        while (!isSettled && iterations < plan.Iterations)
        {
            problem.Report(iterations++, plan.Iterations);
            isSettled = descent.Step() <= plan.LeastMove;
        }

        return new(x, iterations, true) { Parameters = plan.Describe(problem.Unit) };
    }
}
