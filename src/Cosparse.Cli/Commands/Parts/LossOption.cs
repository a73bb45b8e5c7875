using System.CommandLine;
using Cosparse.Solvers;

namespace Cosparse.Cli;

/// <summary>The option that says how the data arise, with the losses that make sense for a command.</summary>
internal sealed class LossOption
{
    private readonly Loss[] _losses;

    /// <param name="losses">The first is the default.</param>
    public LossOption(params Loss[] losses)
    {
        string[] words = Array.ConvertAll(losses, NameOf);
        _losses = losses;
        Option = new("--loss", "L", $"How the data arise: {words[0]} (default), {string.Join(", ", words[1..])}.")
        {
            Words = words,
        };
    }

    /// <summary>The losses of real data.</summary>
    public static Loss[] OfRealData => [Loss.Gaussian, Loss.Robust, Loss.Poisson, Loss.Clipped];

    public ValueOption Option { get; }

    public static ValueOption NewGain() =>
        new("--gain", "G", "Under --loss poisson: what one count adds to the data. Default: 1.");

    public Loss Read(ParseResult parsed) => _losses[Array.IndexOf(Option.Words, Option.Choice(parsed))];

    /// <summary>The gain, after checking that the loss has one.</summary>
    public double? Gain(ValueOption gain, ParseResult parsed) =>
        gain.Number(parsed, allowZero: false) is not double given ? null
        : Read(parsed) == Loss.Poisson ? given
        : throw new InvalidInputException($"{gain.Name} needs --loss poisson.");

    // Enum.ToString would load its tables by reflection at every start.
    private static string NameOf(Loss loss) => loss switch
    {
        Loss.Gaussian => "gaussian",
        Loss.Poisson => "poisson",
        Loss.Sign => "sign",
        Loss.Magnitude => "magnitude",
        Loss.Robust => "robust",
        _ => "clipped",
    };
}
