using System.CommandLine;
using Cosparse.Learning;

namespace Cosparse.Cli;

/// <summary><c>cosparse learn IMAGES... -o MODEL.npz</c>.</summary>
internal sealed class LearnCommand : ToolCommand
{
    private const double Interval = 10;

    private readonly Argument<string[]> _pictures = new("IMAGES")
    {
        Description = "Pictures, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly ValueOption _output = new("--output", "MODEL.npz", "The model.", "-o") { Required = true };

    private readonly ValueOption _interval = new(
        "--checkpoint-every", "S", $"The seconds between checkpoints. Default: {Interval}.");

    private readonly ValueOption _kind = new(
        "--kind", "goal|cascade", "An operator, in minutes (the default), or a cascade, which restores better.");

    private readonly OrderedDictionary<string, ModelKind> _kinds = new()
    {
        [GoalModel.KindName] = new GoalKind(),
        [CascadeModel.KindName] = new CascadeKind(),
    };

    public LearnCommand()
        : base("learn", "Learn a model for restoring pictures like yours. An interrupted run resumes.")
    {
        Add(_pictures);
        AddOptions([_output, _kind, .. _kinds.Values.SelectMany(kind => kind.Options), _interval]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "learn photos -o mine.npz --plot atoms.png",
        "learn a.png b.png -o small.npz --patch-size 6 --atoms 72 --patches 50000",
        "learn photos -o paper.npz --paper",
        "learn scans -o tuned.npz --kind cascade --from cascade --iterations 2000",
    ];

    protected override bool SharesWork(ParseResult parsed) => true;

    protected override Outcome Run(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        string[] sources = parsed.GetValue(_pictures)!;
        string output = invocation.Outputs.ReserveModel(_output.Text(parsed)!);
        var checkpoint = new TrainingCheckpoint(
            invocation.Outputs.ReserveWorkingFile($"{output}.checkpoint"), _interval.Number(parsed) ?? Interval);
        var files = new PictureFiles(sources);
        Terms.Sharing = invocation.Ranks is null ? null : new SharedGradient(invocation.Ranks).Compute;

        (Training training, var conclude) =
            KindOf(parsed).Prepare(invocation, files.Read(invocation).Select(each => each.Grey));
        int resumed = checkpoint.Complete(training, invocation);
        (PictureModel model, Outcome outcome) = conclude();

        invocation.Outputs.Add(output, model);
        outcome.Report.Add("resumedAt", resumed).Add("parameters", training.Settings);
        string resumption = resumed > 0 ? $", {resumed} of them from the checkpoint" : "";
        return outcome with
        {
            Warnings = [.. files.Warnings, .. outcome.Warnings],
            Summary = () => [$"{training.Iterations} iterations{resumption}. Wrote {output}."],
        };
    }

    private ModelKind KindOf(ParseResult parsed)
    {
        ModelKind chosen = _kinds[_kind.Choice(parsed, [.. _kinds.Keys])];
        foreach ((string name, ModelKind other) in _kinds)
        {
            Option? stray = other.Options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false });
            if (other != chosen && stray is not null)
            {
                throw new InvalidInputException($"{stray.Name} needs --kind {name}.");
            }
        }

        return chosen;
    }
}
