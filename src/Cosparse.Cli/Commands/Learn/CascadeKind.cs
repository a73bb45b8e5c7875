using System.CommandLine;
using Cosparse.Experiments;
using Cosparse.Learning;

namespace Cosparse.Cli;

/// <summary>The cascade for <c>learn</c>: its options, and what is told of the model.</summary>
internal sealed class CascadeKind(RunOptions run) : ModelKind
{
    public static readonly CascadeLearner Usual = new();

    private readonly ValueOption _batch = new(
        "--batch", "N", $"Cascade: the crops in an iteration. Default: {Usual.BatchSize}.");

    private readonly ValueOption _rate = new(
        "--rate", "R", "Cascade: the optimiser's greatest rate. Default: follows the length of the run.");

    private readonly ValueOption _levels = new(
        "--levels", "DIGITS", $"Cascade: each step's halvings of the picture. Default: {CascadeLearner.UsualLevels}.");

    private readonly ValueOption _filters = new(
        "--filters", "K", $"Cascade: the filters in a step. Default: {CascadeLearner.UsualFilters}.");

    public override IReadOnlyList<Option> Options => [_batch, _rate, _levels, _filters];

    public override Outcome Learn(Invocation invocation, LearnRequest request)
    {
        ParseResult parsed = invocation.Parsed;
        var learner = new CascadeLearner
        {
            Start = run.Start.Text(parsed) switch
            {
                null or "random" => null,
                "dct" => throw run.Start.Invalid("dct", "random, cascade or a file for this kind"),
                CascadeModel.KindName => PictureModel.Cascade,
                string path => PictureModel.Load(path) as CascadeModel ?? throw run.Start.Invalid(path, "a cascade"),
            },
            Iterations = run.Iterations.Integer(parsed, least: 1) ?? Usual.Iterations,
            BatchSize = _batch.Integer(parsed, least: 1) ?? Usual.BatchSize,
            Rate = _rate.Number(parsed, allowZero: false),
            Levels = _levels.Text(parsed),
            FilterCount = _filters.Integer(parsed, least: 1),
            Seed = invocation.Seed,
            Checkpoint = request.Checkpoint,
            CheckpointInterval = request.Interval,
        };
        TrainingResult<CascadeModel> result =
            learner.Train(request.Pictures, invocation.Progress, invocation.Cancellation);
        CascadeModel model = result.Model;
        double[] losses = [.. result.Costs.Select(each => each.Cost)];
        return Conclude(invocation, request.Output, result, own: new(), Draw) with
        {
            Answer = () =>
            [
                $"Cascade  {model.Layout.Steps} steps of {model.Layout.Filters} filters, " +
                    $"from {result.SampleCount / 1e6:g3} megapixels",
                $"Loss     {losses[0]:F3} at first, {losses[^1]:F3} at last",
            ],
        };

        Figure Draw() => Exhibits.Draw(
        [
            .. CascadeSheet.Of(model),
            new Chart("Loss", "iteration", "", [new("Loss", [.. result.Costs.Select(each => each.Iteration)], losses)]),
        ]);
    }
}
