using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary><c>cosparse inpaint IN --mask M -o OUT</c>.</summary>
internal sealed class InpaintCommand : PictureCommand
{
    private readonly ValueOption _mask = new("--mask", "M", "A picture of the same size; not zero means missing.")
    {
        Required = true,
    };

    public InpaintCommand()
        : base("inpaint", "Fill the missing pixels of a picture.") => AddPictureOptions(_mask);

    public override IReadOnlyList<string> Examples =>
    [
        "inpaint photo.png --mask scratches.png -o mended.png",
        "inpaint scan.mat:image --mask scan.mat:dead --sigma 0 -o filled.mat",
    ];

    protected override PictureJob Prepare(Invocation invocation)
    {
        var mask = Input.Read(_mask.Text(invocation.Parsed)!);
        return new("Inpainted", [mask.Source], (pages, options) => PictureVolume.Inpaint(pages, mask.Array, options));
    }
}
