using System.CommandLine;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary><c>cosparse upscale IN --factor N -o OUT</c>.</summary>
internal sealed class UpscaleCommand : PictureCommand
{
    private const int MostFactor = 16;

    private readonly ValueOption _factor = new("--factor", "N", $"How many times wider and taller, up to {MostFactor}.")
    {
        Required = true,
    };

    private readonly ValueOption _psf = new(
        "--psf",
        "K",
        "The blur before the reduction, in pixels of the result: a kernel's file, gaussian:STD, or gaussian for a " +
        "deviation of N/3. Default: bicubic.")
    {
        Words = ["gaussian"],
        IsOpen = true,
    };

    private readonly Option<bool> _trust = PointSpreadOption.NewTrust();

    public UpscaleCommand()
        : base("upscale", "Enlarge a picture by a whole factor.") => AddPictureOptions(_factor, _psf, _trust);

    public override IReadOnlyList<string> Examples =>
    [
        "upscale small.png --factor 3 -o large.png",
        "upscale noisy.png --factor 2 --psf gaussian:1.2 --sigma 8 -o large.png",
    ];

    protected override PictureJob Prepare(Invocation invocation)
    {
        int factor = _factor.Integer(invocation.Parsed, least: 1, most: MostFactor)!.Value;
        (NdArray? kernel, string[] sources) = PointSpreadOption.Read(_psf, invocation.Parsed, factor);
        bool trusts = invocation.Parsed.GetValue(_trust);
        return new(
            "Upscaled",
            sources,
            (pages, options) => PictureVolume.Upscale(pages, factor, kernel, options with { TrustsKernel = trusts }))
        {
            Factor = factor,
        };
    }
}
