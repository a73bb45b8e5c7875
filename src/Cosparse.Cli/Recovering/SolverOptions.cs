using System.CommandLine;
using Cosparse.Solvers;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>The options that choose and set a solver, and the table of solvers.</summary>
internal sealed class SolverOptions
{
    private const string Weight = "--weight";
    private const string Anisotropic = "--anisotropic";
    private const string Cosparsity = "--cosparsity";

    /// <summary>The first is the default. Given settings, it stands for the first solver that takes them all.</summary>
    private static readonly Named[] Table =
    [
        new("auto", [], _ => new AutomaticSolver()),
        new("gap", [Cosparsity], given => new GreedyAnalysisPursuit { Cosparsity = given.Cosparsity }),
        new("l1", [Weight, Anisotropic], given => new AnalysisL1
        {
            Weight = given.Weight,
            IsAnisotropic = given.IsAnisotropic,
        }),
    ];

    private static readonly string[] Names = Array.ConvertAll(Table, named => named.Name);

    private readonly ValueOption _solver = new("--solver", "S", $"{string.Join(", ", Names)}. Default: {Names[0]}.");
    private readonly ValueOption _weight = new(Weight, "W", "For l1: the penalty's weight, in the units of the data.");
    private readonly ValueOption _cosparsity = new(Cosparsity, "L", "For gap: the number of zero coefficients.");

    private readonly Option<bool> _anisotropic = new(Anisotropic)
    {
        Description = "For l1: penalise each difference on its own, not the length of each gradient.",
    };

    public Option[] All => [_solver, _weight, _anisotropic, _cosparsity];

    public Solver Read(ParseResult parsed, Action<string> warn)
    {
        var settings = new Settings(
            _weight.Number(parsed), parsed.GetValue(_anisotropic), _cosparsity.Integer(parsed, least: 0));
        string[] given = Array.ConvertAll(
            Array.FindAll(All[1..], option => parsed.GetResult(option) is { Implicit: false }), option => option.Name);
        Named chosen = Table[Array.IndexOf(Names, _solver.Choice(parsed, Names))];
        if (chosen == Table[0])
        {
            chosen = Array.Find(Table, named => given.All(named.Takes.Contains))
                ?? throw new InvalidInputException($"No solver takes {string.Join(" together with ", given)}.");
        }

        foreach (string option in given.Except(chosen.Takes))
        {
            warn($"The solver {chosen.Name} ignores {option}.");
        }

        return chosen.Create(settings);
    }

    private sealed record Settings(double? Weight, bool IsAnisotropic, int? Cosparsity);

    private sealed record Named(string Name, string[] Takes, Func<Settings, Solver> Create);
}
