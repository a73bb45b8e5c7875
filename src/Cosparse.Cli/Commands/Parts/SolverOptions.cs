using System.CommandLine;
using Cosparse.Solvers;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>The options that choose and set a solver, and the table of solvers.</summary>
/// <param name="weightHelp">The description of the weight.</param>
/// <param name="ownNames">The names of a command's own methods, of which the first is its default.</param>
internal sealed class SolverOptions(string weightHelp = SolverOptions.UsualWeightHelp, params string[] ownNames)
{
    public const string UsualWeightHelp =
        "The prior's weight, in the data's units; more is smoother. Not for the pursuits. Default: chosen.";

    public const string TimeLimit = "--time-limit";
    public const string Weight = "--weight";
    private const string Anisotropic = "--anisotropic";
    private const string Tolerance = "--tolerance";
    public const string Iterations = "--iterations";
    private const string Cosparsity = "--cosparsity";
    private const string Breadth = "--breadth";
    private const string Optimal = "--optimal-selection";
    private const string Beta = "--beta";
    private const string Omega = "--omega";
    private const string Damping = "--damping";
    private const string Support = "--support";
    private const string PenaltyName = "--penalty";
    private const string Isotropic = "--isotropic";

    private static readonly string[] Thresholding = [Cosparsity, Optimal, Iterations];
    private static readonly string[] Stepping = [Weight, Anisotropic, Tolerance, Iterations];
    private static readonly string[] Merging = [.. Thresholding, Breadth];

    /// <summary>The first is the default. Given settings, it stands for a solver that takes them all.</summary>
    private static readonly Named[] Table =
    [
        new("auto", [TimeLimit], given => new AutomaticSolver { TimeLimit = given.TimeLimit }),
        new("gap", [Cosparsity], given => new GreedyAnalysisPursuit { Cosparsity = given.Cosparsity }),
        new("l1", [Weight, Anisotropic, Tolerance, Iterations], given => new AnalysisL1
        {
            Weight = given.Weight,
            IsIsotropic = !given.IsAnisotropic,
            Tolerance = given.Tolerance,
            MaxIterations = given.Iterations,
        }),
        new("acosamp", Merging, given => Merged(given, new AnalysisCoSaMP { Cosparsity = 0 })),
        new("asp", Merging, given => Merged(given, new AnalysisSubspacePursuit { Cosparsity = 0 })),
        new("racosamp", Merging, given => Merged(given, new AnalysisCoSaMP { Cosparsity = 0, IsRelaxed = true })),
        new("rasp", Merging, given => Merged(given, new AnalysisSubspacePursuit { Cosparsity = 0, IsRelaxed = true })),
        new("aiht", Thresholding, given => Told(given, new AnalysisIterativeHardThresholding { Cosparsity = 0 })),
        new("ahtp", Thresholding, given => Told(given, new AnalysisHardThresholdingPursuit { Cosparsity = 0 })),
        new("icde-l1", [Beta, Iterations], Detection),
        new("icde-l2", [Beta, Iterations], given => Detection(given) with { Penalty = Penalty.L2 }),
        new("grampa", [Omega, Weight, Damping, Tolerance, Support, Anisotropic, Iterations], given => new Grampa
        {
            Omega = given.Omega,
            Weight = given.Weight,
            Damping = given.Damping,
            Tolerance = given.Tolerance,
            Support = given.Support?.Array,
            MaxIterations = given.Iterations,
        }),
        new("reweighted", [PenaltyName, Isotropic, Anisotropic], given => new ReweightedAnalysis
        {
            Penalty = given.Penalty,
            IsIsotropic = given.IsIsotropic,
        }),
        new("fista", Stepping, given => Stepped(given, new ProximalGradient())),
        new("admm", Stepping, given => Stepped(given, new Admm())),
        new("primal-dual", Stepping, given => Stepped(given, new PrimalDual())),
        new("lbfgs", Stepping, given => Stepped(given, new Lbfgs())),
    ];

    public static readonly string[] Names = Array.ConvertAll(Table, named => named.Name);

    private readonly ValueOption _solver = new(
        "--solver", "S", $"{string.Join(", ", [.. ownNames, .. Names])}. Default: {ownNames.FirstOrDefault(Names[0])}.")
    {
        Words = [.. ownNames, .. Names],
    };
    private readonly ValueOption _weight = new(Weight, "W", weightHelp);
    private readonly ValueOption _tolerance = new(
        Tolerance, "T", "Stop at this relative residual (l1), or else at this relative change of x in a step.");
    private readonly ValueOption _iterations = new(
        Iterations, "N", "The most iterations; for l1 and grampa, at each weight or omega. Not for gap or reweighted.");
    private readonly ValueOption _omega = new(Omega, "W", "For grampa: SNIPE's ω. Larger is sparser.");
    private readonly ValueOption _damping = new(
        Damping, "B", "For grampa: the fixed share of each update that is taken, up to 1. By default it adapts.");
    private readonly ValueOption _support = new(Support, "F", "For grampa: x is zero wherever this array is.");
    private readonly ValueOption _penalty = new(PenaltyName, "P", "For reweighted: l1 (SARA) or l2 (least squares).")
    {
        Words = ["l1", "l2"],
    };

    private readonly ValueOption _timeLimit = new(
        TimeLimit, "SECONDS", "For auto's search, in recover and mri: stop after this long, with the best so far.");

    private readonly ValueOption _cosparsity = new(
        Cosparsity,
        "L",
        "The number of zeros in Ωx. gap may stop there; the asp, acosamp, aiht and ahtp families need it.");

    private readonly ValueOption _breadth = new(
        Breadth, "B", "For the asp and acosamp families: 1 is the paper's a = 1, and 2 its a = (2ℓ − p)/ℓ.");

    private readonly ValueOption _beta = new(Beta, "B", "For icde: drop rows above this share of the largest kept.");

    private readonly Option<bool> _optimal = new(Optimal)
    {
        Description = "With --cosparsity on a series under diff: pick the jumps by dynamic programming.",
    };

    private readonly Option<bool> _isotropic = new(Isotropic)
    {
        Description = "For reweighted: weigh the length of each gradient, as RW-TV does.",
    };

    private readonly Option<bool> _anisotropic = new(Anisotropic)
    {
        Description = "Penalise each difference on its own, not the length of each gradient. Not for the pursuits.",
    };

    /// <summary>The names of the solvers that seek an exactly cosparse signal.</summary>
    public static string[] Exact => [.. Table.Where(named => named.Takes != Stepping).Select(named => named.Name)];

    public Option[] All =>
    [
        _solver, _timeLimit, _weight, _anisotropic, _tolerance, _iterations, _cosparsity, _breadth, _optimal, _beta,
        _omega, _damping, _support, _penalty, _isotropic,
    ];

    public double? GivenWeight(ParseResult parsed) => _weight.Number(parsed);

    public bool IsAnisotropic(ParseResult parsed) => parsed.GetValue(_anisotropic);

    /// <summary>The name after <c>--solver</c>, or the default's.</summary>
    public string GivenName(ParseResult parsed) => _solver.Choice(parsed);

    public int? GivenIterations(ParseResult parsed) => _iterations.Integer(parsed, least: 1);

    /// <summary>The names of the settings that are given.</summary>
    public string[] GivenSettings(ParseResult parsed) => Array.ConvertAll(
        Array.FindAll(All[1..], option => parsed.GetResult(option) is { Implicit: false }), option => option.Name);

    /// <summary>
    /// Whether a solver is named or set, for a command with one of its own that takes a weight and iterations.
    /// </summary>
    public bool ChoosesSolver(ParseResult parsed) => Array.IndexOf(Names, _solver.Choice(parsed)) > 0
        || All.Except([_solver, _weight, _iterations]).Any(option => parsed.GetResult(option) is { Implicit: false });

    /// <param name="parsed">The command line.</param>
    /// <param name="warn">Hears of options that the solver ignores.</param>
    /// <param name="parts">What the solver must serve.</param>
    /// <param name="forAuto">The solver that auto stands for, if the command knows one.</param>
    /// <exception cref="InvalidInputException">It cannot serve the parts.</exception>
    public Solver Read(ParseResult parsed, Action<Notice> warn, PartKinds parts, string? forAuto = null)
    {
        var settings = new Settings
        {
            TimeLimit = _timeLimit.Number(parsed, allowZero: false) is { } seconds
                ? TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue))
                : null,
            Weight = _weight.Number(parsed),
            IsAnisotropic = IsAnisotropic(parsed),
            Tolerance = _tolerance.Number(parsed, allowZero: false),
            Iterations = GivenIterations(parsed),
            Cosparsity = _cosparsity.Integer(parsed, least: 0),
            Breadth = _breadth.Number(parsed, allowZero: false),
            IsOptimal = parsed.GetValue(_optimal),
            Beta = _beta.Number(parsed, allowZero: false),
            Omega = _omega.SignedNumber(parsed),
            Damping = _damping.Number(parsed, allowZero: false),
            Support = _support.Text(parsed) is string source ? Input.Read(source) : null,
            Penalty = _penalty.Text(parsed) is null ? null
                : _penalty.Choice(parsed) == "l1" ? Penalty.L1
                : Penalty.L2,
            IsIsotropic = parsed.GetValue(_isotropic),
        };
        string[] given = GivenSettings(parsed);
        Problem<float>? standIn = parts.ArePlain ? null : parts.StandIn();
        int index = Array.IndexOf(Names, GivenName(parsed));
        Named chosen = index > 0 ? Table[index]
            : forAuto is null ? Taking(given, standIn)
            : Table[Array.IndexOf(Names, forAuto)];
        if (chosen.Objection(standIn) is string objection)
        {
            bool isImplied = index <= 0 && forAuto is null && chosen != Table[0];
            throw new InvalidInputException(
                isImplied ? $"{string.Join(" with ", given)} calls for {chosen.Name}. {objection}" : objection);
        }

        if (settings.IsAnisotropic && !parts.HasAnalysis)
        {
            warn(new("option-ignored", $"{Anisotropic} was ignored: it is for --analysis, and not for --model."));
        }

        // A command checks its own line, which does not show the options within a solver's quotes.
        if (parsed.CommandResult.Command is not ToolCommand)
        {
            Contradictions.In(parsed).ForEach(warn);
        }

        foreach (string option in given.Except(chosen.Takes))
        {
            warn(new("option-ignored", $"The solver {chosen.Name} ignores {option}."));
        }

        return settings.Cosparsity is null && chosen.Takes.Contains(Optimal)
            ? throw new InvalidInputException(
                $"The solver {chosen.Name} needs {Cosparsity} L, the number of zeros in Ωx. " +
                "gap, icde-l1 and l1 do without it.")
            : chosen.Create(settings);
    }

    /// <summary>
    /// The first solver that takes the settings and serves the parts. Of the general four, it is the one that suits.
    /// </summary>
    private static Named Taking(string[] given, Problem<float>? standIn)
    {
        Named[] takers = Array.FindAll(Table, named => given.All(named.Takes.Contains));
        Named first = Array.Find(takers, named => named.Objection(standIn) is null) ?? takers.FirstOrDefault()
            ?? throw new InvalidInputException($"No solver takes {string.Join(" together with ", given)}.");
        return first.Takes == Stepping ? Table[Array.IndexOf(Names, IterativeSolver.For(standIn!).Name)] : first;
    }

    private static IterativeSolver Stepped(Settings given, IterativeSolver solver) =>
        solver with { Weight = given.Weight, Tolerance = given.Tolerance, MaxIterations = given.Iterations };

    private static IterativeCosupportDetection Detection(Settings given) =>
        new() { Beta = given.Beta, MaxIterations = given.Iterations };

    private static ThresholdingPursuit Merged(Settings given, MergingPursuit pursuit) =>
        Told(given, pursuit with { Breadth = given.Breadth });

    private static ThresholdingPursuit Told(Settings given, ThresholdingPursuit pursuit) => pursuit with
    {
        Cosparsity = given.Cosparsity ?? 0,
        MaxIterations = given.Iterations,
        Selection = given.IsOptimal ? CosupportSelection.OptimalForSeries : CosupportSelection.Thresholding,
    };

    private sealed record Settings
    {
        public TimeSpan? TimeLimit { get; init; }

        public double? Weight { get; init; }

        public bool IsAnisotropic { get; init; }

        public double? Tolerance { get; init; }

        public int? Iterations { get; init; }

        public int? Cosparsity { get; init; }

        public double? Breadth { get; init; }

        public bool IsOptimal { get; init; }

        public double? Beta { get; init; }

        public double? Omega { get; init; }

        public double? Damping { get; init; }

        public Input? Support { get; init; }

        public Penalty? Penalty { get; init; }

        public bool IsIsotropic { get; init; }
    }

    private sealed record Named(string Name, string[] Takes, Func<Settings, Solver> Create)
    {
        /// <summary>Why it cannot serve a problem, whatever its settings; null if it can.</summary>
        public string? Objection(Problem<float>? problem) =>
            problem is null ? null : Create(new()).ObjectionTo(problem);
    }
}
