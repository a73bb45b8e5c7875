using System.CommandLine;
using Cosparse.Experiments;
using Cosparse.Learning;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>
/// The cascades for <c>learn</c>, for white noise and for cameras: their options, and what is told of the model.
/// </summary>
internal sealed class CascadeOptions(RunOptions run) : ModelKind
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

    public Option<bool> Grey { get; } =
        new("--grey") { Description = "Camera: for grey pictures, and not for colour." };

    public Option<bool> Repeats { get; } = new("--repeats")
    {
        Description =
            "Camera: each folder or stack is noisy exposures of one still scene, from which the model adapts.",
    };

    public override IReadOnlyList<Option> Options => [_batch, _rate, _levels, _filters, Grey, Repeats];

    public override Outcome Learn(Invocation invocation, LearnRequest request)
    {
        ParseResult parsed = invocation.Parsed;
        (bool isCamera, bool repeats, bool isGrey) =
            (request.Kind == CascadeModel.CameraKindName, parsed.GetValue(Repeats), parsed.GetValue(Grey));
        if ((repeats || isGrey) && !isCamera)
        {
            throw new InvalidInputException($"{(repeats ? Repeats : Grey).Name} needs --kind camera.");
        }

        CascadeModel? start = StartOf(parsed, isGrey, repeats);
        var learner = new CascadeLearner
        {
            Kind = !isCamera ? CascadeKind.White
                : isGrey ? CascadeKind.Grey
                : repeats || start is { Kind: not CascadeKind.White } ? null
                : CascadeKind.Color,
            Start = start,
            Iterations =
                run.Iterations.Integer(parsed, least: 1) ?? (repeats ? Exposures.UsualIterations : Usual.Iterations),
            BatchSize = _batch.Integer(parsed, least: 1) ?? Usual.BatchSize,
            Rate = _rate.Number(parsed, allowZero: false),
            Levels = _levels.Text(parsed),
            FilterCount = _filters.Integer(parsed, least: 1),
            Seed = invocation.Seed,
            Checkpoint = request.Checkpoint,
            CheckpointInterval = request.Interval,
        };
        TrainingResult<CascadeModel> result = repeats
            ? Restore.Adapt(request.Scenes, learner, invocation.Progress, invocation.Cancellation)
            : learner.Train(request.Pictures, invocation.Progress, invocation.Cancellation);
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

    /// <summary>
    /// Repeats choose the bundled cascade for themselves, since their pictures say whether it is grey.
    /// </summary>
    private CascadeModel? StartOf(ParseResult parsed, bool isGrey, bool repeats) => run.Start.Text(parsed) switch
    {
        "random" when repeats => throw run.Start.Invalid("random", "a trained model to adapt"),
        null or "random" => null,
        "dct" => throw run.Start.Invalid("dct", "random, cascade, camera or a file for this kind"),
        CascadeModel.KindName => PictureModel.Cascade,
        CascadeModel.CameraKindName => repeats ? null : isGrey ? PictureModel.GreyCascade : PictureModel.ColorCascade,
        string path => PictureModel.Load(path) as CascadeModel ?? throw run.Start.Invalid(path, "a cascade"),
    };
}
