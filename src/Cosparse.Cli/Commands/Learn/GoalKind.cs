using System.CommandLine;
using Cosparse.Experiments;
using Cosparse.Learning;

namespace Cosparse.Cli;

/// <summary>GOAL for <c>learn</c>: its options, and what is told of the operator.</summary>
internal sealed class GoalKind(RunOptions run) : ModelKind
{
    private readonly GoalOptions _options = new(run);

    public override IReadOnlyList<Option> Options => _options.All;

    public override Outcome Learn(Invocation invocation, LearnRequest request)
    {
        GoalLearner learner = _options.Read(invocation.Parsed) with
        {
            Seed = invocation.Seed,
            Checkpoint = request.Checkpoint,
            CheckpointInterval = request.Interval,
        };
        TrainingResult<GoalModel> result =
            learner.Train(request.Pictures, invocation.Progress, invocation.Cancellation);
        GoalModel model = result.Model;
        var properties = AtomProperties.Of(model);
        double[] singular = properties.SingularValues;
        Report own = new Report()
            .Add("coherence", properties.Coherence)
            .Add("conditionNumber", properties.ConditionNumber)
            .Add("singularValues", singular);
        return Conclude(invocation, request.Output, result, own, Draw) with
        {
            Answer = () =>
            [
                $"Operator          {model.AtomCount} atoms of {model.PatchSize}×{model.PatchSize}" +
                    $"{(model.IsZeroMean ? " with mean zero" : "")}, from {result.SampleCount} patches",
                $"Coherence         {properties.Coherence:F3}",
                $"Condition number  {properties.ConditionNumber:F3}",
                $"Singular values   {singular[0]:F3} down to {singular[^1]:F3}, " +
                    $"median {singular[singular.Length / 2]:F3}",
            ],
        };

        Figure Draw() => Exhibits.Draw(
        [
            AtomSheet.Of(model, "Atoms"),
            Series("Singular values", "index", singular, 1),
            Series("Cost", "iteration", [.. result.Costs.Select(each => each.Cost)], 0),
        ]);
    }

    private static Chart Series(string title, string axis, double[] values, int first) =>
        new(title, axis, "", [Curve.Of(title, Enumerable.Range(first, values.Length), values)]);
}
