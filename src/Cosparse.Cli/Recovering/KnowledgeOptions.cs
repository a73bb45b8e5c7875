using System.CommandLine;
using System.Numerics;
using Cosparse.Solvers;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>The options that say what is known of x and of the noise.</summary>
internal sealed class KnowledgeOptions
{
    // In the order of the library's Loss.
    private static readonly string[] Losses = ["gaussian", "poisson", "sign", "magnitude"];

    private readonly Option<bool> _real = new("--real") { Description = "x is real, although the data are complex." };
    private readonly ValueOption _bounds = new("--bounds", "LO:HI", "x is real and in this range; ends are optional.");

    private readonly ValueOption _noise = new(
        "--noise", "STD", "The noise's standard deviation in each real component of y; 0 asks for an exact fit.");

    private readonly ValueOption _loss = new(
        "--loss", "L", "How y arises from Mx: gaussian (default), poisson, sign or magnitude.");

    public Option[] All => [_real, _bounds, _noise, _loss];

    public Knowledge Read(ParseResult parsed) => new(
        parsed.GetValue(_real),
        _bounds.Text(parsed) is string text ? ParseBounds(text) : null,
        _noise.Number(parsed),
        (Loss)Array.IndexOf(Losses, _loss.Choice(parsed, Losses)));

    private static double ParseEnd(string word, double open) => word.ToLowerInvariant() switch
    {
        "" => open,
        "inf" or "+inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => ValueOption.TryParseNumber(word, out double end) ? end : double.NaN,
    };

    private Bounds ParseBounds(string text) =>
        text.Split(':') is [string low, string high]
        && ParseEnd(low, double.NegativeInfinity) is < double.PositiveInfinity and double lower
        && ParseEnd(high, double.PositiveInfinity) is > double.NegativeInfinity and double upper
        && lower <= upper
            ? new(lower, upper)
            : throw _bounds.Invalid(text, "a lower and an upper end, such as -1:1 or 0:inf");
}

/// <summary>What is known of x and of the noise.</summary>
internal sealed record Knowledge(bool IsReal, Bounds? Bounds, double? Noise, Loss Loss)
{
    public Problem<T> Of<T>(Problem<T> problem)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        problem with { IsReal = IsReal, Bounds = Bounds, Noise = Noise, Loss = Loss };
}
