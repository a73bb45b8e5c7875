using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary><c>cosparse denoise IN -o OUT</c>.</summary>
internal sealed class DenoiseCommand : PictureCommand
{
    public DenoiseCommand()
        : base("denoise", "Remove noise from a picture.") => AddPictureOptions();

    public override IReadOnlyList<string> Examples =>
    [
        "denoise photo.png -o clean.png",
        "denoise frame.npy --sigma 0.02 -o clean.npy --plot change.png",
        "denoise stack.tif -o clean.tif",
        "denoise photos -o clean --skip-existing",
    ];

    protected override PictureJob Prepare(Invocation invocation) => new("Denoised", [], PictureVolume.Denoise);
}
