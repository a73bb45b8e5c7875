using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary>The files that a command takes from a folder, by extension, and the formats that it writes.</summary>
/// <param name="Inputs">The extensions of inputs.</param>
/// <param name="Writes">Whether a result can be written under an extension.</param>
/// <param name="Fallback">The extension of a result that cannot have its input's.</param>
internal sealed record FileKinds(string[] Inputs, Func<string, bool> Writes, string Fallback)
{
    private const string Gzip = ".gz";

    /// <summary>Every format but those of text.</summary>
    public static FileKinds Pictures { get; } =
        new(ExtensionsOf(format => !format.Traits.HasFlag(FormatTraits.IsText)), IsArrayFormat, ".png");

    /// <summary>Every format, but not the notes that a folder may hold as .txt.</summary>
    public static FileKinds Arrays { get; } =
        new(ExtensionsOf(format => format.Extension != ".txt"), IsArrayFormat, ".npy");

    /// <summary>Whether a name that does not exist yet looks like a file's, and not like a folder's.</summary>
    public static bool IsFileName(string path) => IsArrayFormat(path) || Pictures.Takes(path);

    public bool Takes(string path) =>
        Array.Exists(Inputs, extension => ArraySource.HasExtension(Unpacked(path), extension));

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
        return stem + (extension ?? Array.Find([own, Unpacked(own), VolumeFormatOf(own)], CanWrite) ?? Fallback);

        bool CanWrite(string? choice) => choice is [_, ..] && Writes(choice);
    }

    private static string Unpacked(string path) => ArraySource.HasExtension(path, Gzip) ? path[..^Gzip.Length] : path;

    /// <summary>What is written for a volume under an extension that is only read: .nii for .img.</summary>
    private static string? VolumeFormatOf(string extension) => ArrayFormats.All.FirstOrDefault(format =>
        !format.Traits.HasFlag(FormatTraits.HoldsOnePage)
        && format.OtherExtensions.Contains(Unpacked(extension), StringComparer.OrdinalIgnoreCase))?.Extension;

    private static (string Stem, string Extension) SplitName(string path)
    {
        int length = Path.GetExtension(Unpacked(path)).Length + path.Length - Unpacked(path).Length;
        return (path[..^length], path[^length..]);
    }

    private static string[] ExtensionsOf(Func<IArrayFormat, bool> isTaken) =>
    [
        .. ArrayFormats.All.Where(isTaken).SelectMany(format => format.OtherExtensions.Prepend(format.Extension))
            .Where(extension => !ArraySource.HasExtension(extension, Gzip)).Distinct(),
    ];

    private static bool IsArrayFormat(string path) => ArrayFormats.Find(path) is not null;
}
