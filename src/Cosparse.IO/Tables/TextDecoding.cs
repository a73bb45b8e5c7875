using System.Text;
using System.Text.Unicode;

namespace Cosparse.IO;

/// <summary>Turns a file's bytes into text.</summary>
internal static class TextDecoding
{
    public const int MaxBytes = 1_000_000_000;

    /// <summary>How much of a file is searched for the name of a column.</summary>
    private const int HeadLength = 1 << 16;

    private const int Western = 1252;

    private static readonly int[] CodePages =
        [65001, Western, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874, 932, 936, 949, 950, 850, 10000];

    /// <summary>
    /// Whether a file that starts so is text: it has a byte-order mark, or no control bytes but the few zeros that a
    /// logger leaves among its lines and after them.
    /// </summary>
    public static bool IsText(ReadOnlySpan<byte> start)
    {
        ReadOnlySpan<byte> text = start.TrimEnd((byte)0);
        bool hasFewZeros = !start.Contains((byte)0)
            || (text.Contains((byte)'\n') && 100 * text.Count((byte)0) <= text.Length);
        return Marked(start) is not null
            || (!text.IsEmpty && hasFewZeros && !text.ContainsAnyInRange((byte)1, (byte)8));
    }

    /// <summary>The encoding with a name such as windows-1251, cp932 or 1250; null if there is none.</summary>
    public static Encoding? Named(string name)
    {
        string number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return ushort.TryParse(number, out ushort page) && page > 0
                ? Of(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The whole text, and whether its code page is a guess. No number depends on that guess.</summary>
    public static (string Text, bool IsGuessed) Read(Stream stream, TableOptions options)
    {
        if (stream.Length > MaxBytes)
        {
            throw new InvalidDataException("A table of text may have at most 1 GB. Use npy for more.");
        }

        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
        stream.ReadExactly(bytes);
        Encoding? known = Marked(bytes) ?? options.Encoding
            ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Spelling(options.Wanted, bytes));
        Encoding encoding = known ?? Of(Western);
        int mark = bytes.AsSpan().StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;

        // DOS ends a file with Ctrl-Z, and loggers pad theirs with zeros.
        return (encoding.GetString(bytes.AsSpan(mark)).TrimEnd('\x1A', '\0'), known is null);
    }

    private static Encoding Of(int page) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);

    /// <summary>UTF-16 that has no mark still shows in the zero half of each digit and Latin letter.</summary>
    private static Encoding? Marked(ReadOnlySpan<byte> start) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 8, 0, > 8, 0, > 8, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 8, 0, > 8, 0, > 8, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>The first code page in which the file holds a name that is not plain ASCII.</summary>
    private static Encoding? Spelling(IReadOnlyList<string> names, byte[] bytes) =>
        names.FirstOrDefault(name => !Ascii.IsValid(name)) is string wanted
            ? CodePages.Select(Of).FirstOrDefault(page => page.GetString(bytes, 0, Math.Min(bytes.Length, HeadLength))
                .Contains(wanted, StringComparison.OrdinalIgnoreCase))
            : null;
}
