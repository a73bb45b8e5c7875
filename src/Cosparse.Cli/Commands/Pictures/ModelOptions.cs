using System.CommandLine;
using Cosparse.Learning;
using Cosparse.Solvers;
using Cosparse.Tasks;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>The options that choose the parts that restore a picture, and their settings.</summary>
internal sealed class ModelOptions
{
    private readonly NoiseOptions _noise = new();

    private readonly ValueOption _missing = new(
        "--missing", "VALUE", "A value that marks a missing pixel, such as -9999. NaN always does.");

    private readonly PartOptions _parts = new(
        new("Default: cascade."),
        new("none, or diff under a solver that needs one"),
        new("The prior's weight; more is smoother. With no other part named, it is goal's."));

    private readonly LossOption _loss = new(LossOption.OfRealData);
    private readonly ValueOption _bounds = new("--bounds", "LO:HI", "The result is in this range; ends are optional.");

    private readonly ValueOption _exponent = new(
        "--exponent", "P", "For goal: the penalty (z² + V)^(P/2), with P up to 1, in place of log(1 + z²/V).");

    private readonly ValueOption _smoothing = new("--smoothing", "V", "For goal: V in the penalty, in squared units.");
    private readonly ValueOption _stride = new("--stride", "N", "For goal: the step between patches. Default: 1.");

    public Option[] All =>
        [.. _noise.All, _missing, _loss.Option, _bounds, _exponent, _smoothing, _stride, .. _parts.All];

    public RestoreOptions Read(Invocation invocation, Action<Notice> warn)
    {
        ParseResult parsed = invocation.Parsed;
        (Loss loss, RestoreOptions noise) = (_loss.Read(parsed), _noise.Read(parsed));
        var kinds = new PartKinds(
            loss, ImpliedModel(parsed))
        { HasGain = loss == Loss.Poisson && noise.Gain is not (null or 1) };
        TaskParts parts = _parts.ReadForTask(invocation, kinds, warn);
        return noise with
        {
            Missing = _missing.SignedNumber(parsed),
            Loss = loss,
            Bounds = _bounds.Bounds(parsed),
            MaxIterations = parts.Iterations,
            Weight = parts.PositiveWeight,
            Exponent = _exponent.Number(parsed, allowZero: false),
            Smoothing = _smoothing.Number(parsed, allowZero: false),
            Stride = _stride.Integer(parsed, least: 1),
            Model = parts.Model,
            Priors = parts.Priors,
            Solver = parts.Solver,
            Seed = invocation.Seed,
        };
    }

    /// <summary>GOAL, if one of its own settings is given.</summary>
    private ModelChoice? ImpliedModel(ParseResult parsed) =>
        Array.Find([_exponent, _smoothing, _stride], option => option.Text(parsed) is not null) is not { } setting
            ? null
        : _parts.Analysis.IsGiven(parsed) || _parts.Model.Read(parsed) is { Learned: null }
            ? throw new InvalidInputException($"{setting.Name} is a setting of goal, and needs that as the only prior.")
        : new(PictureModel.Goal);
}
