using System.CommandLine;
using Cosparse.Learning;

namespace Cosparse.Cli;

/// <summary>The options that make a <see cref="GoalLearner"/>.</summary>
internal sealed class GoalOptions(RunOptions run)
{
    public static readonly GoalLearner Usual = new();

    private readonly ValueOption _size = new("--patch-size", "N", $"The side of a patch. Default: {Usual.PatchSize}.");
    private readonly ValueOption _atoms = new("--atoms", "K", "The number of atoms. Default: twice a patch's pixels.");
    private readonly ValueOption _patches = new("--patches", "M", $"The patches to draw. Default: {Usual.PatchCount}.");
    private readonly ValueOption _exponent = new("--exponent", "P", $"p of the ℓp cost. Default: {Usual.Exponent}.");
    private readonly ValueOption _smoothing = new("--smoothing", "V", $"ν of that cost. Default: {Usual.Smoothing}.");

    private readonly ValueOption _kappa = new(
        "--kappa", "W", $"κ, which lowers the condition number. Default: {Usual.Kappa} at the default sizes.");

    private readonly ValueOption _mu = new(
        "--mu", "W", $"μ, which lowers the coherence. Default: {Usual.Mu} at the default sizes.");

    private readonly ValueOption _direction = new(
        "--direction", "RULE", "The conjugate-gradient update: hybrid (the default) or fletcher-reeves.")
    {
        Words = ["hybrid", "fletcher-reeves"],
    };

    private readonly ValueOption _backtracking = new(
        "--backtracking", "C", "Shorten a failed step by this factor. Default: by fitting a parabola.");

    private readonly ValueOption _tolerance = new(
        "--tolerance", "T", $"Stop when 20 iterations gain less than this share. Default: {Usual.Tolerance:0e0}.");

    private readonly Option<bool> _keepMean = new("--keep-mean") { Description = "Do not remove the patches' means." };

    private readonly Option<bool> _paper = new("--paper")
    {
        Description = "Take the defaults from the paper. They restore less well.",
    };

    public Option[] All =>
    [
        _size, _atoms, _patches, _kappa, _mu, _exponent, _smoothing, _keepMean, _direction, _backtracking,
        _tolerance, _paper,
    ];

    public GoalLearner Read(ParseResult parsed)
    {
        GoalLearner usual = parsed.GetValue(_paper) ? GoalLearner.Paper : Usual;
        return usual with
        {
            PatchSize = _size.Integer(parsed, least: 1) ?? usual.PatchSize,
            AtomCount = _atoms.Integer(parsed, least: 1),
            PatchCount = _patches.Integer(parsed, least: 1) ?? usual.PatchCount,
            RankWeight = _kappa.Number(parsed, allowZero: false) ?? usual.RankWeight,
            CoherenceWeight = _mu.Number(parsed) ?? usual.CoherenceWeight,
            Exponent = _exponent.Number(parsed, allowZero: false) ?? usual.Exponent,
            Smoothing = _smoothing.Number(parsed, allowZero: false) ?? usual.Smoothing,
            IsZeroMean = usual.IsZeroMean && !parsed.GetValue(_keepMean),
            StartsFromDct = run.Start.Text(parsed) is ("cascade" or "camera") and string kind
                ? throw new InvalidInputException($"--start {kind} needs --kind {kind}.")
                : run.Start.Choice(parsed, ["random", "dct"]) == "dct",
            Direction = _direction.Choice(parsed) == "hybrid"
                ? DirectionRule.Hybrid
                : DirectionRule.FletcherReeves,
            Backtracking = _backtracking.Number(parsed, allowZero: false) ?? usual.Backtracking,
            Tolerance = _tolerance.Number(parsed) ?? usual.Tolerance,
            MaxIterations = run.Iterations.Integer(parsed, least: 1) ?? usual.MaxIterations,
        };
    }
}
