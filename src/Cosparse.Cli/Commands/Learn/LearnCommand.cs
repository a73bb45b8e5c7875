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
    private readonly CascadeOptions _cascade;
    private readonly ValueOption _kind;

    public LearnCommand()
        : base("learn", "Learn a model for restoring pictures like yours. An interrupted run resumes.")
    {
        _cascade = new(_run);
        _kinds = new()
        {
            [GoalModel.KindName] = new GoalKind(_run),
            [CascadeModel.KindName] = _cascade,
            [CascadeModel.CameraKindName] = _cascade,
        };
        _kind = new(
            "--kind",
            "K",
            "goal (default), an operator that takes minutes; cascade, which restores better; or camera, " +
            "a cascade for " +
            "the noise of real instruments.")
        {
            Words = [.. _kinds.Keys],
        };
        Add(_pictures);
        AddOptions(
            [_output, _kind, .. _run.All, .. _kinds.Values.Distinct().SelectMany(kind => kind.Options), _interval]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "learn photos -o mine.npz --plot atoms.png",
        "learn a.png b.png -o small.npz --patch-size 6 --atoms 72 --patches 50000",
        "learn photos -o paper.npz --paper",
        "learn scans -o tuned.npz --kind cascade --start cascade --iterations 2000",
        "learn field1.tif field2.tif -o microscope.npz --repeats",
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
        string kind = _kind.Text(parsed) is null && parsed.GetValue(_cascade.Repeats)
            ? CascadeModel.CameraKindName
            : _kind.Choice(parsed);
        Outcome outcome = Checked(kind, parsed).Learn(
            invocation, new(
                kind, files.Scenes(invocation), pictures, output, invocation.IsWorker ? null : checkpoint, interval));
        invocation.Outputs.RemoveAfterwards(checkpoint);
        return outcome with { Warnings = [.. files.Warnings, .. outcome.Warnings] };
    }

    private ModelKind Checked(string kind, ParseResult parsed)
    {
        ModelKind chosen = _kinds[kind];
        foreach ((string name, ModelKind other) in _kinds)
        {
            Option? stray = other.Options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false });
            if (other != chosen && stray is not null)
            {
                string needed = stray == _cascade.Repeats || stray == _cascade.Grey
                    ? CascadeModel.CameraKindName
                    : name;
                throw new InvalidInputException($"{stray.Name} needs --kind {needed}.");
            }
        }

        return chosen;
    }
}
