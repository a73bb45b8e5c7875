using System.CommandLine;
using Cosparse.Experiments;

namespace Cosparse.Cli;

/// <summary><c>cosparse phase -o OUT.csv --solver S</c>.</summary>
internal sealed class PhaseCommand : ToolCommand
{
    private const int Grid = 20;
    private const int Trials = 50;
    private const int Length = 200;
    private const double Redundancy = 1.2;

    private readonly ValueOption _output = new("--output", "OUT.csv", "The table of cells.", "-o") { Required = true };
    private readonly ContenderOption _solvers = new();
    private readonly ValueOption _grid = new("--grid", "N", $"The number of values of δ, and of ρ. Default: {Grid}.");
    private readonly ValueOption _trials = new("--trials", "N", $"The trials in each cell. Default: {Trials}.");
    private readonly ValueOption _length = new("--length", "D", $"The signal's length. Default: {Length}.");

    private readonly ValueOption _redundancy = new(
        "--redundancy", "R", $"σ = p/d, the rows of Ω for each entry of the signal. Default: {Redundancy}.");

    public PhaseCommand()
        : base("phase", "Map where solvers recover random cosparse signals. An interrupted run resumes.") =>
        AddOptions(_output, _solvers, _grid, _trials, _length, _redundancy);

    public override IReadOnlyList<string> Examples =>
    [
        "phase -o gap.csv --solver gap --grid 10 --trials 10",
        "phase -o both.csv --solver gap --solver l1 --redundancy 2 --plot both.svg",
        "phase -o beta.csv --solver \"icde-l2 --beta 0.5\" --solver \"icde-l2 --beta 0.9\" --length 100",
    ];

    protected override bool SharesWork(ParseResult parsed) => true;

    protected override Outcome Run(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        List<Notice> warnings = [];
        Contender[] contenders = _solvers.Read(parsed, warnings.Add);
        int grid = _grid.Integer(parsed, least: 1) ?? Grid, trials = _trials.Integer(parsed, least: 1) ?? Trials;
        int length = _length.Integer(parsed, least: 2) ?? Length;
        double redundancy = ReadRedundancy(parsed);
        Outputs outputs = invocation.Outputs;
        string output = outputs.ReserveTable(_output.Text(parsed)!);
        outputs.ReservePlot(Path.ChangeExtension(output, ".png"));

        var ensemble = new Ensemble(length, redundancy, invocation.Seed);
        var diagram = new PhaseDiagram(ensemble, contenders, grid, trials);
        diagram.CheckSolvers(invocation.Cancellation);
        string settings = string.Concat(contenders.Select(each => $"--solver \"{each.Name}\" ")) +
            $"--grid {grid} --trials {trials} --length {length} --redundancy {redundancy} --seed {invocation.Seed}";
        int resumed = Complete(diagram.Sweep, $"{output}.checkpoint", settings, invocation);

        RateMap[] maps = diagram.Maps();
        Curve[] curves = Array.ConvertAll(maps, map => map.Transition);
        outputs.Add(output, diagram.ToTable());

        Report parameters = new Report().Add("grid", grid).Add("trials", trials).Add("length", length)
            .Add("redundancy", redundancy).Add("seed", invocation.Seed);
        Report report = new Report()
            .Add("deltas", curves[0].X)
            .Add("transitions", curves.Aggregate(new Report(), (all, curve) => all.Add(curve.Name, curve.Y)))
            .Add("parameters", parameters);
        string resumption = resumed > 0 ? $", {resumed} of them from the checkpoint" : "";
        return new(report, warnings, () => Exhibits.Draw([.. maps, Transition.ChartOf("50% recovered", curves)]))
        {
            Answer = () => ["The ρ at which half of the signals are recovered:", .. Tables.ToLines(TableOf(curves))],
            Summary = () => [$"{diagram.Sweep.Count} trials{resumption}. Wrote {output}."],
        };
    }

    /// <summary>Runs the trials that the checkpoint lacks, and returns how many it had.</summary>
    private static int Complete(Sweep sweep, string path, string settings, Invocation invocation)
    {
        using Checkpoint? checkpoint =
            invocation.IsWorker ? null : Checkpoint.Open(path, "phase", settings, TryRestore);
        int resumed = sweep.Done;
        sweep.Complete(
            SharedTrials.ContextOf(invocation, hasManySweeps: false),
            (trial, outcome) => checkpoint?.Append($"{trial} {(outcome.IsRecovered ? 1 : 0)} {outcome.Iterations}"));
        invocation.Outputs.RemoveAfterwards(path);
        return resumed;

        bool TryRestore(string[] words) =>
            words is [string number, ("0" or "1") and string verdict, string count]
            && ValueOption.TryParseInteger(number, out int trial)
            && ValueOption.TryParseInteger(count, out int iterations) && iterations >= 0
            && sweep.TryRecord(trial, new(verdict == "1", iterations));
    }

    private static Table TableOf(Curve[] curves) => new(
        ["δ", .. curves.Select(curve => curve.Name)],
        [.. curves[0].X.Select((delta, i) => (object[])[$"{delta:F3}", .. curves.Select(each => $"{each.Y[i]:F3}")])]);

    private double ReadRedundancy(ParseResult parsed) => _redundancy.Text(parsed) switch
    {
        null => Redundancy,
        string text when ValueOption.TryParseNumber(text, out double number) && number >= 1 => number,
        string text => throw _redundancy.Invalid(text, "a number of at least 1, as a tight frame has p ≥ d"),
    };
}
