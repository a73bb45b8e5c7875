using System.CommandLine;
using Cosparse.Experiments;

namespace Cosparse.Cli;

/// <summary><c>cosparse reproduce [NAME]</c>.</summary>
internal sealed class ReproduceCommand : ToolCommand
{
    private const string DefaultFolder = "cosparse-reproduce";

    private readonly Argument<string?> _name = new("NAME")
    {
        Description = "The experiment. Without it, all are listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly ValueOption _folder = new("--output", "DIR", $"The folder. Default: {DefaultFolder}.", "-o");

    private readonly Option<bool> _full = new("--full")
    {
        Description = "Use the paper's setting, not the quick one. An interrupted run resumes.",
    };

    private readonly PictureSetOptions _sets = new();

    public ReproduceCommand()
        : base("reproduce", "Run an experiment of one of the papers, and print our figures beside the published ones.")
    {
        Add(_name);
        AddOptions([_folder, _full, .. _sets.All]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "reproduce nam-phantom",
        "reproduce",
        "reproduce nam-phase --full -o results",
        "reproduce borgerding-picture --picture photo.png",
        "reproduce hawe-denoise --picture lena.png --picture boat.png",
    ];

    public override IEnumerable<string> ArgumentWords => Experiment.All.Select(each => each.Name);

    protected override bool SharesWork(ParseResult parsed) =>
        Experiment.All.Any(each => each.IsSweeps && each.Name == parsed.GetValue(_name));

    protected override Outcome Run(Invocation invocation) => invocation.Parsed.GetValue(_name) switch
    {
        null when invocation.Outputs.Plot is null => List(),
        null => throw new InvalidInputException("--plot needs an experiment's name. See 'cosparse reproduce'."),
        string name => Run(Find(name), invocation),
    };

    private static Experiment Find(string name) =>
        Experiment.All.FirstOrDefault(each => each.Name == name) ?? throw new InvalidInputException(
            $"There is no experiment '{name}'.{Spelling.Suggest(name, Experiment.All.Select(each => each.Name))} " +
            $"Choose from {string.Join(", ", Experiment.All.Select(each => each.Name))}.");

    private static Outcome List()
    {
        IEnumerable<Report> entries = Experiment.All.Select(Describe);
        object[][] rows = [.. Experiment.All.Select(each => new object[] { each.Name, each.Source })];
        return new(new Report().Add("experiments", entries), [], () => new([]))
        {
            Answer = () => Tables.ToLines(new(["Name", "Source"], rows)),
            Summary = () => ["Run one with 'cosparse reproduce NAME', and add --full for the paper's own setting."],
        };
    }

    private static Report Describe(Experiment experiment) =>
        new Report().Add("name", experiment.Name).Add("source", experiment.Source);

    private static Reproduction Resume(Experiment experiment, RunContext context, string path, Outputs outputs)
    {
        using Checkpoint checkpoint = ExperimentCheckpoint.Open(path, experiment, context);
        outputs.RemoveAfterwards(path);
        return experiment.Run(context);
    }

    private Outcome Run(Experiment experiment, Invocation invocation)
    {
        List<Notice> warnings = [];
        RunContext context = SharedTrials.ContextOf(invocation, hasManySweeps: true) with
        {
            IsFull = invocation.Parsed.GetValue(_full),
        };
        context = _sets.Supply(context, experiment, invocation, warnings.Add);
        Outputs outputs = invocation.Outputs;
        string folder = Outputs.CreateFolder(_folder.Text(invocation.Parsed) ?? DefaultFolder);
        string stem = Path.Join(folder, experiment.Name);
        outputs.ReservePlot($"{stem}.png");
        string table = outputs.ReserveTable($"{stem}.csv");

        Reproduction result = context.IsFull && !invocation.IsWorker
            ? Resume(experiment, context, $"{stem}.checkpoint", outputs)
            : experiment.Run(context);
        if (result.Data is not null)
        {
            outputs.Add(table, result.Data);
        }

        Report report = Describe(experiment)
            .Add("setting", result.Setting)
            .Add("comparisons", result.Comparisons.Select(Comparisons.ToReport))
            .Add("parameters", new Report().Add("full", context.IsFull).Add("seed", context.Seed));
        return new(report, warnings, () => Exhibits.Draw(result.Exhibits, result.Columns))
        {
            Answer = () =>
                [experiment.Source, $"Setting: {result.Setting}", "", .. Comparisons.ToLines(result.Comparisons)],
            Summary = () =>
            [
                .. context.Log.Resumed > 0 ? [$"Resumed after {context.Log.Resumed} results."] : (string[])[],
                .. result.Data is null ? [] : (string[])[$"Wrote {table}."],
            ],
        };
    }
}
