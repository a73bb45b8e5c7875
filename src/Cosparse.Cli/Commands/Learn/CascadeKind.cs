using System.CommandLine;
using Cosparse.Experiments;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>The cascade for <c>learn</c>: its options, and what is told of the model.</summary>
internal sealed class CascadeKind(RunOptions run) : ModelKind
{
    // With fewer, a long run learns the pictures by heart.
    private const int LeastPixelsPerWeight = 3;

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

    public override Lesson Prepare(Invocation invocation, IEnumerable<NdArray<float>> pictures)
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
        };
        var training = new CascadeTraining(learner, pictures, invocation.Cancellation);
        return new(training, () => Conclude(training));
    }

    private static (PictureModel, Outcome) Conclude(CascadeTraining training)
    {
        CascadeModel model = training.ToModel();
        Report report = new Report()
            .Add("solver", CascadeModel.KindName)
            .Add("converged", true)
            .Add("iterations", training.Iterations)
            .Add("cost", training.Losses[^1]);
        double[] stretches = [.. training.Losses.Select((_, i) => (i + 0.5) * training.HistoryStep)];
        var losses = new Chart("Loss", "iteration", "", [new("Loss", stretches, [.. training.Losses])]);
        return (model, new(report, [.. WarningsOf(training, model)], () => Exhibits.Draw(
            [.. CascadeSheet.Of(model), losses]))
        {
            Answer = () =>
            [
                $"Cascade  {model.Layout.Steps} steps of {model.Layout.Filters} filters, " +
                    $"from {training.PixelCount / 1e6:g3} megapixels",
                $"Loss     {training.Losses[0]:F3} at first, {training.Losses[^1]:F3} at last",
            ],
        });
    }

    private static IEnumerable<Notice> WarningsOf(CascadeTraining training, CascadeModel model)
    {
        if (training.PixelCount < LeastPixelsPerWeight * model.Layout.Count)
        {
            yield return new(
                "little-training-data",
                $"{training.PixelCount} pixels are few for {model.Layout.Count} weights, which may not suit " +
                "other pictures. Add pictures, or keep the run short, from a trained --start.");
        }
    }
}
