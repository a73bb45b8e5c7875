using System.CommandLine;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary><c>cosparse learn IMAGES... -o MODEL.npz</c>.</summary>
internal sealed class LearnCommand : ToolCommand
{
    private const double LongestInterval = 1e9;

    private static readonly double Interval = GoalOptions.Usual.CheckpointInterval.TotalSeconds;

    private readonly Argument<string[]> _pictures = new("IMAGES")
    {
        Description = "Pictures, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly ValueOption _output = new("--output", "MODEL.npz", "The model.", "-o") { Required = true };

    private readonly ValueOption _interval = new(
        "--checkpoint-every", "SECONDS", $"The seconds between checkpoints. Default: {Interval}.");

    private readonly RunOptions _run = new();
    private readonly OrderedDictionary<string, ModelKind> _kinds;
    private readonly ValueOption _kind;

    public LearnCommand()
        : base("learn", "Learn a model for restoring pictures like yours. An interrupted run resumes.")
    {
        _kinds = new() { [GoalModel.KindName] = new GoalKind(_run), [CascadeModel.KindName] = new CascadeKind(_run) };
        _kind = new("--kind", "K", "goal (default), an operator that takes minutes; or cascade, which restores better.")
        {
            Words = [.. _kinds.Keys],
        };
        Add(_pictures);
        AddOptions([_output, _kind, .. _run.All, .. _kinds.Values.SelectMany(kind => kind.Options), _interval]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "learn photos -o mine.npz --plot atoms.png",
        "learn a.png b.png -o small.npz --patch-size 6 --atoms 72 --patches 50000",
        "learn photos -o paper.npz --paper",
        "learn scans -o tuned.npz --kind cascade --start cascade --iterations 2000",
    ];

    protected override bool SharesWork(ParseResult parsed) => true;

    protected override Outcome Run(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        string[] sources = parsed.GetValue(_pictures)!;
        string output = invocation.Outputs.ReserveModel(_output.Text(parsed)!);
        string checkpoint = invocation.Outputs.ReserveWorkingFile($"{output}.checkpoint");
        var interval = TimeSpan.FromSeconds(Math.Min(_interval.Number(parsed) ?? Interval, LongestInterval));
        var files = new PictureFiles(sources);
        Terms.Sharing = invocation.Ranks is null ? null : new SharedGradient(invocation.Ranks).Compute;

        IEnumerable<NdArray> pictures = files.Read(invocation).Select(each => each.Picture);
        Outcome outcome =
            KindOf(parsed).Learn(invocation, new(pictures, output, invocation.IsWorker ? null : checkpoint, interval));
        invocation.Outputs.RemoveAfterwards(checkpoint);
        return outcome with { Warnings = [.. files.Warnings, .. outcome.Warnings] };
    }

    private ModelKind KindOf(ParseResult parsed)
    {
        ModelKind chosen = _kinds[_kind.Choice(parsed)];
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
