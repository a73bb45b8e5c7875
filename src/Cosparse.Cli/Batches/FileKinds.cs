using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>The files that a command takes from a folder, by extension, and the formats that it writes.</summary>
/// <param name="Inputs">The extensions of inputs.</param>
/// <param name="Writes">Whether a result can be written under an extension.</param>
/// <param name="Fallback">The extension of a result that cannot have its input's.</param>
internal sealed record FileKinds(string[] Inputs, Func<string, bool> Writes, string Fallback)
{
    private static readonly string[] ArrayExtensions =
        [".npy", ".npz", ".mat", ".h5", ".hdf5", ".nii", ".nii.gz", ".cfl", ".tif", ".tiff"];

    private static readonly string[] PictureExtensions = [".png", ".jpg", ".jpeg", ".bmp", ".pgm", ".ppm", ".pnm"];

    public static FileKinds Pictures { get; } = new([.. PictureExtensions, .. ArrayExtensions], IsArrayFormat, ".png");

    /// <summary>Whether a name that does not exist yet looks like a file's, and not like a folder's.</summary>
    public static bool IsFileName(string path) => IsArrayFormat(path) || Pictures.Takes(path);

    public bool Takes(string path) => Inputs.Any(extension => Outputs.HasExtension(path, extension));

    /// <summary>The extension that a format's name stands for.</summary>
    public string ExtensionOf(string format, ValueOption option) =>
        $".{format.TrimStart('.')}" is var extension && extension == SplitName($"x{extension}").Extension
        && Writes(extension)
            ? extension
            : throw option.Invalid(format, $"a format that this command writes, such as {Fallback[1..]}");

    /// <summary>The name of an input's result, with the given extension if there is one.</summary>
    public string OutputName(string input, string? extension)
    {
        (string stem, string own) = SplitName(input);
        return stem + (extension ?? (own != "" && Writes(own) ? own : Fallback));
    }

    private static (string Stem, string Extension) SplitName(string path)
    {
        int gzip = Outputs.HasExtension(path, ".gz") ? ".gz".Length : 0;
        int length = Path.GetExtension(path[..^gzip]).Length + gzip;
        return (path[..^length], path[^length..]);
    }

    private static bool IsArrayFormat(string path)
    {
        try
        {
            return ArrayFormats.ByExtension(path) is not null;
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }
}
