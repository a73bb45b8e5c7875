namespace Cosparse.IO;

/// <summary>The formats that are known. A new one needs its class and a place in this list.</summary>
internal static class ArrayFormats
{
    private static readonly IArrayFormat[] All =
        [new NpyFormat(), new NpzFormat(), new PngFormat(), new MatFormat(), .. TableFormat.All];

    private static string Extensions => string.Join(", ", All.Select(format => format.Extension));

    public static IArrayFormat ByContent(Stream stream)
    {
        byte[] start = new byte[128];
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return Array.Find(All, format => format.Recognizes(start.AsSpan(0, length))) ?? throw new InvalidDataException(
            length == 0 ? "The file is empty." : $"The content is not in a known format ({Extensions}).");
    }

    public static IArrayFormat ByExtension(string path) =>
        Array.Find(All, format => path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidInputException($"{path}: The name must end in one of {Extensions}.");
}
