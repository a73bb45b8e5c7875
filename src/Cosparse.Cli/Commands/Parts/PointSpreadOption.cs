using System.CommandLine;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>Reads <c>--psf</c>.</summary>
internal static class PointSpreadOption
{
    public static Option<bool> NewTrust() =>
        new("--trust-psf") { Description = "Use the kernel exactly as it is, without testing or mending it." };

    /// <summary>The kernel, and its file if it has one. Null if the option is absent.</summary>
    /// <param name="option">The option.</param>
    /// <param name="parsed">The command line.</param>
    /// <param name="factor">The factor of an upscaling, which has a Gaussian of its own; null for deblurring.</param>
    public static (NdArray? Kernel, string[] Sources) Read(ValueOption option, ParseResult parsed, int? factor)
    {
        string? text = option.Text(parsed);
        return text?.Split(':', 2) switch
        {
            null => (null, []),
            ["gaussian"] when factor is int given => (PointSpread.GaussianReduction(given), []),
            ["gaussian", string word] when ValueOption.TryParseNumber(word, out double deviation) =>
                (PointSpread.Gaussian(deviation, factor ?? 1), []),
            ["gaussian", ..] => throw option.Invalid(text, "a deviation in pixels, as in gaussian:1.5"),
            _ => (Input.Read(text).Array, [text]),
        };
    }
}
