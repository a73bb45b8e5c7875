using System.CommandLine;
using System.Numerics;
using Cosparse.Solvers;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>The options that say what is known of x and of the noise.</summary>
internal sealed class KnowledgeOptions
{
    private readonly Option<bool> _real = new("--real") { Description = "x is real, although the data are complex." };
    private readonly ValueOption _bounds = new("--bounds", "LO:HI", "x is real and in this range; ends are optional.");

    private readonly ValueOption _noise = new(
        "--noise",
        "STD",
        "The noise's standard deviation in each real component of y; 0 asks for an exact fit. " +
        "Under --loss poisson it is the read noise.");

    public LossOption Loss { get; } = new([.. LossOption.OfRealData, Solvers.Loss.Sign, Solvers.Loss.Magnitude]);

    public Option[] All => [_real, _bounds, _noise, Loss.Option];

    public Knowledge Read(ParseResult parsed) => new(
        parsed.GetValue(_real),
        _bounds.Bounds(parsed),
        _noise.Number(parsed),
        Loss.Read(parsed));
}

/// <summary>What is known of x and of the noise.</summary>
internal sealed record Knowledge(bool IsReal, Bounds? Bounds, double? Noise, Loss Loss)
{
    public Problem<T> Of<T>(Problem<T> problem)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        problem with { IsReal = IsReal, Bounds = Bounds, Noise = Noise, Loss = Loss };
}
