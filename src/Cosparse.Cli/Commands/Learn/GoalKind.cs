using System.CommandLine;
using Cosparse.Experiments;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>GOAL for <c>learn</c>: its options, and what is told of the operator.</summary>
internal sealed class GoalKind(RunOptions run) : ModelKind
{
    // With fewer patches than this for each atom, the atoms fit those patches and little else.
    private const int LeastPatchesPerAtom = 50;

    private readonly GoalOptions _options = new(run);

    public override IReadOnlyList<Option> Options => _options.All;

    public override Lesson Prepare(Invocation invocation, IEnumerable<NdArray<float>> pictures)
    {
        GoalLearner learner = _options.Read(invocation.Parsed) with { Seed = invocation.Seed };
        var training = new GoalTraining(learner, pictures, invocation.Cancellation);
        return new(training, () => Conclude(training));
    }

    private static (PictureModel, Outcome) Conclude(GoalTraining training)
    {
        GoalModel model = training.ToModel();
        var properties = AtomProperties.Of(model);
        double[] singular = properties.SingularValues;
        Report report = new Report()
            .Add("solver", GoalModel.KindName)
            .Add("converged", training.HasConverged)
            .Add("iterations", training.Iterations)
            .Add("cost", training.Costs[^1])
            .Add("coherence", properties.Coherence)
            .Add("conditionNumber", properties.ConditionNumber)
            .Add("singularValues", singular);
        return (model, new(report, [.. WarningsOf(training, model)], () => Exhibits.Draw(
            [AtomSheet.Of(model, "Atoms"), Series("Singular values", "index", singular, 1),
                Series("Cost", "iteration", training.Costs, 0)]))
        {
            Answer = () =>
            [
                $"Operator          {model.AtomCount} atoms of {model.PatchSize}×{model.PatchSize}" +
                    $"{(model.IsZeroMean ? " with mean zero" : "")}, from {training.PatchCount} patches",
                $"Coherence         {properties.Coherence:F3}",
                $"Condition number  {properties.ConditionNumber:F3}",
                $"Singular values   {singular[0]:F3} down to {singular[^1]:F3}, " +
                    $"median {singular[singular.Length / 2]:F3}",
            ],
        });
    }

    private static Chart Series(string title, string axis, IReadOnlyList<double> values, int first) =>
        new(title, axis, "", [Curve.Of(title, Enumerable.Range(first, values.Count), values)]);

    private static IEnumerable<Notice> WarningsOf(GoalTraining training, GoalModel model)
    {
        if (!training.HasConverged)
        {
            yield return new(
                "not-converged",
                $"The cost was still falling after {training.Iterations} iterations. Raise --iterations.");
        }

        if (training.PatchCount < LeastPatchesPerAtom * model.AtomCount)
        {
            yield return new(
                "little-training-data",
                $"{training.PatchCount} patches are few for {model.AtomCount} atoms, which may not suit " +
                $"other pictures. Use {LeastPatchesPerAtom * model.AtomCount} or more.");
        }
    }
}
