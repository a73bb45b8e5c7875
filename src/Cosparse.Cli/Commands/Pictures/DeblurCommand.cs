using System.CommandLine;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary><c>cosparse deblur IN --psf K -o OUT</c>.</summary>
internal sealed class DeblurCommand : PictureCommand
{
    private readonly ValueOption _psf = new("--psf", "K", "The blur: a kernel's file, or gaussian:STD in pixels.")
    {
        Required = true,
        Words = ["gaussian"],
        IsOpen = true,
    };

    private readonly Option<bool> _trust = PointSpreadOption.NewTrust();

    public DeblurCommand()
        : base("deblur", "Undo a known blur.") => AddPictureOptions(_psf, _trust);

    public override IReadOnlyList<string> Examples =>
    [
        "deblur soft.png --psf gaussian:1.6 -o sharp.png",
        "deblur shaken.png --psf motion.npy --sigma 2 -o sharp.png",
        "deblur soft.png --psf gaussian:1.6 --analysis diff --loss robust -o sharp.png",
    ];

    protected override PictureJob Prepare(Invocation invocation)
    {
        (NdArray? kernel, string[] sources) = PointSpreadOption.Read(_psf, invocation.Parsed, factor: null);
        bool trusts = invocation.Parsed.GetValue(_trust);
        return new(
            "Deblurred",
            sources,
            (pages, options) => PictureVolume.Deblur(pages, kernel!, options with { TrustsKernel = trusts }));
    }
}
