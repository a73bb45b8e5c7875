using System.CommandLine;
using Cosparse.IO;
using Cosparse.Tasks;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>The options that state a picture's noise. What they leave out is found from the picture.</summary>
internal sealed class NoiseOptions
{
    private const string None = "none";

    private readonly ValueOption _sigma = new(
        "--sigma",
        "STD",
        "White Gaussian noise of this standard deviation, in the picture's units; 0 for none. With --gain or " +
        "--loss poisson it is the read noise. Default: the kind and the level are found.",
        "--noise");

    private readonly ValueOption _gain =
        new("--gain", "G", "Photon noise, where one photon adds G. Under --loss poisson, 1 by default.");
    private readonly ValueOption _offset =
        new("--offset", "VALUE", "With --gain: the value that no light gives. Default: 0.");

    private readonly ValueOption _correlation = new(
        "--correlation", "R", "The noise's correlation between neighbours, from 0 to 0.95; or DOWN,ACROSS.");

    private readonly ValueOption _saturation = new(
        "--saturation", "VALUE", "Where pixels saturate, or none. Default: the greatest value, if many have it.")
    {
        Words = [None],
        IsOpen = true,
    };

    private readonly ValueOption _hotPixels = new(
        "--hot-pixels", "H", "Dead and hot pixels: remove or keep. Default: remove, unless the noise is stated.")
    {
        Words = ["remove", "keep"],
    };

    private readonly ValueOption _jpeg = new(
        "--jpeg", "QUALITY",
        "The picture was a JPEG of this quality, or none. Default: as the file or its blocks show.")
    {
        Words = [None],
        IsOpen = true,
    };

    public Option[] All => [_sigma, _gain, _offset, _correlation, _saturation, _hotPixels, _jpeg];

    public RestoreOptions Read(ParseResult parsed) => new()
    {
        Noise = _sigma.Number(parsed),
        Gain = _gain.Number(parsed, allowZero: false),
        Offset = _offset.SignedNumber(parsed),
        Correlation = Correlation(parsed),
        Saturation = _saturation.Text(parsed) == None ? double.PositiveInfinity : _saturation.SignedNumber(parsed),
        FindsHotPixels = _hotPixels.Text(parsed) is null ? null : _hotPixels.Choice(parsed) == "remove",
        IgnoresJpeg = _jpeg.Text(parsed) == None,
        Jpeg = _jpeg.Text(parsed) is null or None
            ? null
            : JpegQuantization.OfQuality(_jpeg.Integer(parsed, 1, 100)!.Value),
    };

    private (double Down, double Across)? Correlation(ParseResult parsed) =>
        _correlation.Text(parsed) is not string text ? null
        : text.Split(',') is { Length: <= 2 } words && Array.TrueForAll(
            words, word => word == "0" || word.Contains('.'))
            && ValueOption.TryParseNumber(words[0], out double down) && ValueOption.TryParseNumber(
                words[^1], out double across)
            ? (down, across)
        : throw _correlation.Invalid(text, "a correlation such as 0.5, or one down and one across, such as 0,0.5");
}
