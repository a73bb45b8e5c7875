using System.CommandLine;
using Cosparse.Tasks;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>The options that choose a model of pictures and its settings.</summary>
internal sealed class ModelOptions
{
    private readonly ValueOption _sigma = new(
        "--sigma",
        "STD",
        "The noise's standard deviation, in the picture's units; 0 for none. Default: estimated.",
        "--noise");

    private readonly ValueOption _missing = new(
        "--missing", "VALUE", "A value that marks a missing pixel, such as -9999. NaN always does.");

    private readonly ModelOption _model = new("Default: the best for the task.");
    private readonly ValueOption _bounds = new("--bounds", "LO:HI", "The result is in this range; ends are optional.");
    private readonly ValueOption _iterations = new("--iterations", "N", "The most iterations.");
    private readonly ValueOption _weight = new("--weight", "W", "For goal: the penalty's weight. More is smoother.");

    private readonly ValueOption _exponent = new(
        "--exponent", "P", "For goal: the penalty (z² + V)^(P/2), with P up to 1, in place of log(1 + z²/V).");

    private readonly ValueOption _smoothing = new("--smoothing", "V", "For goal: V in the penalty, in squared units.");
    private readonly ValueOption _stride = new("--stride", "N", "For goal: the step between patches. Default: 1.");

    public Option[] All =>
        [_sigma, _missing, _model.Option, _bounds, _iterations, _weight, _exponent, _smoothing, _stride];

    public RestoreOptions Read(ParseResult parsed) => new()
    {
        Noise = _sigma.Number(parsed),
        Missing = _missing.SignedNumber(parsed),
        Bounds = _bounds.Bounds(parsed),
        MaxIterations = _iterations.Integer(parsed, least: 1),
        Weight = _weight.Number(parsed, allowZero: false),
        Exponent = _exponent.Number(parsed, allowZero: false),
        Smoothing = _smoothing.Number(parsed, allowZero: false),
        Stride = _stride.Integer(parsed, least: 1),
        Model = _model.Read(parsed),
    };
}
